#pragma once

#include <vector>

#include "mesh/mesh.hpp"

namespace femish {

/// The elements at each node, ascending and each once.
IndexLists elements_at_nodes(const Mesh& mesh);

/// How a mesh's elements meet. It is workspace, built when a command needs it.
class Topology {
 public:
  explicit Topology(const Mesh& mesh);

  const std::vector<Side>& sides(Index element) const {
    return sides_[mesh_.elements.bases[element]];
  }

  /// The lowest other element of the same dimension that has this side, or no_index.
  Index neighbour(ElementSide side) const;

  /// Whether repeated nodes shrink the side to a lower dimension.
  bool is_collapsed(ElementSide side) const;

  /// The sides that only one element has, among the elements of the highest dimension.
  std::vector<ElementSide> exterior_sides() const;

  /// Ascending, each once.
  std::vector<Index> nodes_on(std::span<const ElementSide> sides) const;

  Offset line_count() const;

  /// As in CMISS, a 2-D element counts as a face.
  Offset face_count() const;

  Index most_elements_at_a_node() const;

 private:
  const Mesh& mesh_;
  IndexLists elements_at_;
  std::vector<std::vector<Side>> sides_;
};

}  // namespace femish
