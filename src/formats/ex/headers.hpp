#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "basis/basis.hpp"
#include "formats/ex/scanner.hpp"
#include "mesh/coordinates.hpp"

namespace femish::ex {

// The headers of an EX file of any version, in one form. Each says how to read the nodes or
// elements after it.

/// A field's values are reals, texts, or sites: an element with a place in it.
enum class ValueKind { real, text, site };

struct FieldDeclaration {
  std::string name;
  bool is_coordinate = false;
  bool is_fibre = false;
  CoordinateSystem system;
  int component_count = 0;
  ValueKind kind = ValueKind::real;
  Index table_size = 0;  ///< a constant or indexed field has its values once, and not at nodes

  bool operator==(const FieldDeclaration&) const = default;
};

/// The fields of all the headers so far.
struct Fields {
  std::vector<FieldDeclaration> declared;

  /// For each that a mesh cannot hold, the first reason, such as "holds text".
  std::map<int, std::string> obstacles;

  /// Throws if it is the field "coordinates", without which there is no mesh.
  void leave_out(int field, std::string obstacle);
};

struct Component {
  int field;  ///< its place among all the declarations
  int number;

  bool operator<(const Component& other) const {
    return field != other.field ? field < other.field : number < other.number;
  }
};

/// What a node holds of one component.
struct NodeLayout {
  /// The value or a derivative.
  struct Slot {
    std::string name;
    int version_count = 0;  ///< 0 for one that only keeps the later ones in their usual places
    Offset first = 0;       ///< among the component's reals
  };

  Component component;
  Offset first = 0;  ///< among the node's reals
  std::vector<Slot> slots;
  int stride = 1;  ///< from one version of a slot to the next

  int version_count() const;
  Offset size() const;
};

/// Values of one kind that stand together in a file.
struct ValueRun {
  ValueKind kind;
  Offset count;
  int host_dimension;  ///< of the elements that sites lie in
};

struct NodeHeader {
  std::vector<NodeLayout> layouts;
  std::vector<ValueRun> runs;    ///< what follows each node's number
  std::vector<ValueRun> tables;  ///< what follows "Values:" after the header
};

/// A nodal value times some of an element's scale factors.
struct Term {
  Index place;                 ///< in the element's list of nodes, from 0
  Index value_index = 0;       ///< from 1, through all the node's versions
  std::string label;           ///< a slot's name, in place of the index
  int version = 0;             ///< goes with the label
  std::vector<Index> factors;  ///< from 0, through all the element's sets
  double weight = 1;
};

/// One of an element's parameters. With no terms, it is zero.
using Sum = std::vector<Term>;

/// How an element moves its nodes' angles by whole turns along xi1.
enum class Modify { none, increasing, decreasing, non_increasing, non_decreasing, closest };

/// How an element interpolates one component.
struct ElementLayout {
  struct Node {
    Index place;  ///< in the element's list, from 0
    std::vector<Sum> parameters;
  };

  Component component;
  std::optional<Basis> basis;  ///< none for a constant
  Offset constant_place = 0;   ///< among the element's values
  Modify modify = Modify::none;
  std::vector<Node> nodes;
};

struct ElementHeader {
  int dimension = 0;
  int turns = 0;                   ///< of a prism: see FileBasis
  std::vector<Basis> factor_sets;  ///< those named after a basis that femish has
  Offset factor_count = 0;
  Index node_count = 0;
  Offset value_count = 0;
  std::vector<ElementLayout> layouts;
  std::vector<ValueRun> tables;  ///< what follows "Values:" after the header
};

/// The number of times in each time sequence, by name.
using TimeCounts = std::map<std::string, Index>;

/// Each starts just after its first keyword, "#Fields=" or "#Scale factor sets=", and adds any new
/// field to `fields`. A field that varies in time is laid out at its first.
NodeHeader read_node_header(Scanner& scanner, Fields& fields, const TimeCounts& time_counts);
ElementHeader read_element_header(Scanner& scanner, int dimension, Fields& fields);

}  // namespace femish::ex
