#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "basis/basis.hpp"
#include "mesh/elements.hpp"
#include "mesh/nodes.hpp"

namespace femish {

struct ElementSide {
  Index element;
  int side;  ///< its place in sides_of(basis)

  auto operator<=>(const ElementSide&) const =
      default;  // NOLINT(modernize-use-nullptr): false alarm
};

/// By name, in lower case.
template <class Member>
using Groups = std::map<std::string, std::vector<Member>>;

/// Sets of nodes, as their members in ascending order; see spans.hpp.
struct SpanNode {
  Index node;
  Index span;

  auto operator<=>(const SpanNode&) const = default;  // NOLINT(modernize-use-nullptr)
};
using Spans = std::vector<SpanNode>;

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

/// All the regions together. An element lies in one region, and a node in any number of them.
struct Mesh {
  std::vector<CoordinateSystem> regions{CoordinateSystem()};
  std::vector<Basis> bases;
  Nodes nodes;
  Elements elements;
  Groups<Index> node_groups;
  Groups<SpanNode> node_spans;  ///< of the node groups that need them stored
  Groups<Index> element_groups;
  Groups<ElementSide> face_groups;
  std::optional<Grid> grid;

  /// Each first line is the second reversed, and takes its scale factors. Lines count from 0.
  std::map<Index, Index> mapped_lines;

  /// To cm, the same nodes in another order make another line or face. Not so in a mesh whose
  /// elements were never meant to have matching xi directions.
  bool is_oriented = true;

  const Basis& basis_of(Index element) const { return bases[elements.bases[element]]; }
  const CoordinateSystem& system_of(Index element) const {
    return regions[elements.region_of(element)];
  }

  /// That of its lowest region.
  const CoordinateSystem& system_at(Index node) const;

  /// Of the node's first version, in Cartesian coordinates.
  Point position(Index node) const {
    return system_at(node).to_cartesian(nodes.coordinates_of(node));
  }

  /// The highest dimension of any element; 0 if there are none.
  int dimension() const;

  /// Also removes what refers to elements.
  void remove_elements();
};

/// The index of `number` among ascending `numbers`, or no_index.
Index find_number(std::span<const Index> numbers, Index number);

}  // namespace femish
