#pragma once

#include <algorithm>
#include <vector>

#include "basis/sides.hpp"
#include "mesh/mesh.hpp"

namespace femish {

/// The elements at each node, ascending and each once.
inline IndexLists elements_at_nodes(const Mesh& mesh) {
  return inverted(mesh.elements.nodes, mesh.nodes.size());
}

/// Whether an element's xi1 edge that starts and ends at this node is a circle, and not a point.
bool can_circle(const Mesh& mesh, Index element, Index node);

/// What sides with the same corners in any order have in common: the distinct ones, descending, and
/// then no_index, with which `corners` may be padded too.
inline std::array<Index, 4> corner_key(std::array<Index, 4> corners) {
  std::sort(corners.begin(), corners.end(), std::greater<>());
  std::fill(std::unique(corners.begin(), corners.end()), corners.end(), no_index);
  return corners;
}

/// How a mesh's elements meet, whatever their xi directions. It is workspace, built when a command
/// needs it. CMISS's numbered lines and faces are in lines.hpp and faces.hpp.
class Topology {
 public:
  explicit Topology(const Mesh& mesh);

  const std::vector<Side>& sides(Index element) const {
    return sides_[mesh_.elements.bases[element]];
  }
  std::span<const Index> elements_at(Index node) const { return elements_at_[node]; }

  /// The lowest other element of the same region and dimension that has this side; the element
  /// itself if it closes a ring there; otherwise no_index.
  Index neighbour(ElementSide side) const;

  /// The same face as that neighbour has it; nothing if it is exterior or collapsed.
  std::optional<ElementSide> opposite(ElementSide side) const;

  /// Whether repeated nodes shrink the side to a lower dimension.
  bool is_collapsed(ElementSide side) const;

  /// The sides that only one element has, among each region's elements of the highest dimension.
  std::vector<ElementSide> exterior_sides() const;

  /// Ascending, each once.
  std::vector<Index> nodes_on(std::span<const ElementSide> sides) const;

  /// The side's corner nodes in its own order, padded with no_index.
  std::array<Index, 4> corners(ElementSide side) const;

  Index most_elements_at_a_node() const;

 private:
  /// With those corners in that order; or with those corners and no others, in any order.
  bool has_side(Index element, const std::array<Index, 4>& wanted, int except = -1) const;
  bool has_side_through(Index element, std::span<const Index> wanted) const;

  const Mesh& mesh_;
  IndexLists elements_at_;
  std::vector<std::vector<Side>> sides_;
};

}  // namespace femish
