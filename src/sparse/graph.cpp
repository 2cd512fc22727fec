#include "sparse/graph.hpp"

#include <algorithm>
#include <iterator>

#include "core/interrupt.hpp"

namespace femish {

Graph graph_of(const CompressedRowMatrix& pattern) {
  require_square(pattern, "Renumbering");
  const CompressedRowMatrix mirror = transposed_pattern(pattern);

  Graph graph;
  graph.starts.reserve(Offset{pattern.row_count} + 1);
  graph.starts.push_back(0);
  graph.neighbours.reserve(pattern.entry_count());
  std::vector<Index> coupled;
  for (Index node = 0; node < pattern.row_count; ++node) {
    check_interrupt();
    const std::span<const Index> in_row = pattern.columns_of(node);
    const std::span<const Index> in_column = mirror.columns_of(node);
    coupled.clear();
    std::set_union(in_row.begin(), in_row.end(), in_column.begin(), in_column.end(),
                   std::back_inserter(coupled));
    std::remove_copy(coupled.begin(), coupled.end(), std::back_inserter(graph.neighbours), node);
    graph.starts.push_back(static_cast<Offset>(graph.neighbours.size()));
  }
  return graph;
}

}  // namespace femish
