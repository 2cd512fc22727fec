#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "basis/basis.hpp"
#include "core/array.hpp"
#include "core/index.hpp"
#include "core/point.hpp"

namespace femish {

/// One coordinate over all nodes. Each node has a value, then any derivatives that its file gave.
struct NodalVariable {
  int slot_count = 1;
  ReservedArray<double> slots;

  double value(Index node) const { return slots[Offset{node} * slot_count]; }
  double& value(Index node) { return slots[Offset{node} * slot_count]; }
};

/// Stored by ascending number. Everything else refers to a node by its index here.
struct Nodes {
  int coordinate_count = 2;
  ReservedArray<Index> numbers;
  std::array<NodalVariable, 3> coordinates;

  Index size() const { return size_of(numbers); }
  Point position(Index node) const {
    Point point{};
    for (int axis = 0; axis < coordinate_count; ++axis) point[axis] = coordinates[axis].value(node);
    return point;
  }
};

/// Lists of indices, end to end.
struct IndexLists {
  ReservedArray<Offset> starts{0};
  ReservedArray<Index> items;

  std::span<const Index> operator[](Index list) const {
    return {items.data() + starts[list], items.data() + starts[list + 1]};
  }
  void push_back(std::span<const Index> list) {
    items.insert(items.end(), list.begin(), list.end());
    starts.push_back(static_cast<Offset>(items.size()));
  }
};

/// Stored by ascending number.
struct Elements {
  ReservedArray<Index> numbers;
  ReservedArray<Index> bases;
  IndexLists nodes;

  /// An .ipelem also lists an element's nodes for bases other than its own. By element and basis,
  /// the lists that differ from `nodes`.
  std::map<std::pair<Index, Index>, std::vector<Index>> other_nodes;

  Index size() const { return size_of(numbers); }
};

struct ElementSide {
  Index element;
  int side;  ///< its place in sides_of(basis)

  auto operator<=>(const ElementSide&) const = default;
};

/// By name, in lower case.
template <class Member>
using Groups = std::map<std::string, std::vector<Member>>;

/// Where the nodes of a pierced rectangular grid lie in the full rectangle.
struct Grid {
  /// Nodes are numbered along columns, or rows, taking the lines in so many colours.
  struct Order {
    int colours = 1;
    bool row_wise = false;
  };

  Index column_count = 0;
  Index line_count = 0;
  std::vector<std::array<Index, 2>> places;  ///< each node's column and line
  std::optional<Order> order;                ///< the one last applied
};

struct Mesh {
  std::vector<Basis> bases;
  Nodes nodes;
  Elements elements;
  Groups<Index> node_groups;
  Groups<Index> element_groups;
  Groups<ElementSide> face_groups;
  std::optional<Grid> grid;

  const Basis& basis_of(Index element) const { return bases[elements.bases[element]]; }

  /// The highest dimension of any element; 0 if there are none.
  int dimension() const;

  /// Also removes what refers to elements.
  void remove_elements();
};

/// The index of `number` among ascending `numbers`, or no_index.
Index find_number(std::span<const Index> numbers, Index number);

}  // namespace femish
