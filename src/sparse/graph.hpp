#pragma once

#include <span>
#include <vector>

#include "sparse/compressed_row.hpp"

namespace femish {

/// The undirected graph of a square pattern: i and j are neighbours if i != j and either (i, j) or
/// (j, i) is stored. Each node's neighbours ascend.
struct Graph {
  std::vector<Offset> starts;
  std::vector<Index> neighbours;

  Index node_count() const { return size_of(starts) - 1; }
  Index degree(Index node) const { return static_cast<Index>(starts[node + 1] - starts[node]); }
  std::span<const Index> neighbours_of(Index node) const {
    return {neighbours.data() + starts[node], neighbours.data() + starts[node + 1]};
  }
};

Graph graph_of(const CompressedRowMatrix& pattern);

}  // namespace femish
