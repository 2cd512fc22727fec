#pragma once

#include <optional>
#include <string>
#include <vector>

#include "basis/basis.hpp"
#include "formats/ex/scanner.hpp"
#include "mesh/coordinates.hpp"

namespace femish::ex {

// The headers of an EX file, as read. Each says how to read the nodes or elements after it.

struct FieldDeclaration {
  std::string name;
  bool is_coordinate = false;
  bool is_fibre = false;
  CoordinateSystem system;
  int component_count = 0;

  bool operator==(const FieldDeclaration&) const = default;
};

struct Component {
  int field;  ///< its place among all the declarations
  int number;

  bool operator<(const Component& other) const {
    return field != other.field ? field < other.field : number < other.number;
  }
};

/// What a node holds of one component: its slots, for each version in turn.
struct NodeLayout {
  Component component;
  std::vector<std::string> slot_names;
  int version_count = 1;

  Offset size() const { return std::ssize(slot_names) * version_count; }
};

using NodeHeader = std::vector<NodeLayout>;

/// Where one of an element's parameters comes from. With neither index nor label, it is zero.
struct ParameterSource {
  Index value_index = 0;  ///< from 1, through all the node's versions
  std::string label;      ///< a slot's name, in place of the index
  int version = 0;        ///< goes with the label
  Index factor = 0;       ///< from 1, through all the element's sets; 0 for a factor of 1
};

/// How an element moves its nodes' angles by whole turns along xi1.
enum class Modify { none, increasing, decreasing, non_increasing, non_decreasing, closest };

/// How an element interpolates one component.
struct ElementLayout {
  struct Node {
    Index place;  ///< in the element's list, from 0
    std::vector<ParameterSource> parameters;
  };

  Component component;
  std::optional<Basis> basis;  ///< none for a constant, which is among the element's values
  Modify modify = Modify::none;
  std::vector<Node> nodes;
};

struct ElementHeader {
  std::vector<Basis> factor_sets;  ///< those named after a basis that femish has
  Offset factor_count = 0;
  Index node_count = 0;
  Index constant_count = 0;
  std::vector<ElementLayout> layouts;
};

/// Each starts just after its first keyword, "#Fields=" or "#Scale factor sets=", and adds any new
/// field to `fields`.
NodeHeader read_node_header(Scanner& scanner, std::vector<FieldDeclaration>& fields);
ElementHeader read_element_header(Scanner& scanner, int dimension,
                                  std::vector<FieldDeclaration>& fields);

}  // namespace femish::ex
