#pragma once

#include <vector>

#include "basis/sides.hpp"
#include "mesh/mesh.hpp"

namespace femish {

/// The mesh's lines with cm's numbers, less 1. Users type those numbers, and the mean scale factors
/// depend on them. It is workspace, built when a command needs it.
///
/// A line is an element edge, known by its end nodes in order and, if it is Hermite, by the
/// derivative that it uses. An edge that shrinks to a point has none. Numbers are given out node by
/// node.
class Lines {
 public:
  struct Line {
    Index start;
    Index end;
    Index element;  ///< the one that made it, whose bases and versions give its shape
    int edge;       ///< its place in that element's edges
  };

  explicit Lines(const Mesh& mesh);

  Index size() const { return size_of(lines_); }
  const Line& operator[](Index line) const { return lines_[line]; }

  const std::vector<Edge>& edges(Index element) const {
    return edges_[mesh_.elements.bases[element]];
  }
  const Edge& edge_of(Index line) const { return edges(lines_[line].element)[lines_[line].edge]; }

  /// By edge; no_index for one that is collapsed.
  std::span<const Index> of_element(Index element) const { return of_element_[element]; }

  /// The line between two of the element's corners, or no_index.
  Index between(Index element, const Xi& corner, const Xi& other) const;

 private:
  void number_edge(Index element, int edge);
  int slope_slot(Index element, int edge) const;

  const Mesh& mesh_;
  std::vector<std::vector<Edge>> edges_;
  std::vector<std::vector<int>> slope_slots_;  ///< by basis and edge; 0 for a Lagrange edge
  std::vector<Line> lines_;
  IndexLists of_element_;

  /// The lines whose lower node is a given one, as a linked list.
  std::vector<Index> latest_at_;
  std::vector<Index> previous_;
};

}  // namespace femish
