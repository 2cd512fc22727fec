#include "sparse/ordering.hpp"

#include <fmt/core.h>
#include <metis.h>

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>
#include <utility>

#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "sparse/graph.hpp"
#include "sparse/metis_call.hpp"

namespace femish {
namespace {

auto by_degree(const Graph& graph) {
  return [&graph](Index a, Index b) {
    return std::pair(graph.degree(a), a) < std::pair(graph.degree(b), b);
  };
}

std::vector<Index> nodes_by_degree(const Graph& graph) {
  std::vector<Index> nodes = first_indices(graph.node_count());
  std::sort(nodes.begin(), nodes.end(), by_degree(graph));
  return nodes;
}

/// Numbers a graph in Cuthill-McKee order, one component at a time.
class LevelNumbering {
 public:
  explicit LevelNumbering(const Graph& graph)
      : graph_(graph), numbered_(graph.node_count(), false) {
    old_of_new_.reserve(graph.node_count());
  }

  bool is_numbered(Index node) const { return numbered_[node]; }

  /// Numbers the component of `root`, and returns how many levels it has.
  Index number_from(Index root) {
    append(root);
    Index level_count = 0;
    for (Index next = size_of(old_of_new_) - 1; next < size_of(old_of_new_); ++level_count) {
      check_interrupt();
      last_level_ = next;
      for (const Index level_end = size_of(old_of_new_); next < level_end; ++next) {
        const Index first_child = size_of(old_of_new_);
        for (const Index neighbour : graph_.neighbours_of(old_of_new_[next])) {
          if (!numbered_[neighbour]) append(neighbour);
        }
        std::sort(old_of_new_.begin() + first_child, old_of_new_.end(), by_degree(graph_));
      }
    }
    return level_count;
  }

  /// George and Liu's search: start again from the last level for as long as that adds levels.
  void number_from_periphery(Index seed) {
    const Index component_start = size_of(old_of_new_);
    Index level_count = number_from(seed);
    for (Index previous = 0; level_count > previous;) {
      const Index root = *std::min_element(old_of_new_.begin() + last_level_, old_of_new_.end(),
                                           by_degree(graph_));
      forget_from(component_start);
      previous = std::exchange(level_count, number_from(root));
    }
  }

  std::vector<Index> new_of_old() const {
    std::vector<Index> numbers(old_of_new_.size());
    for (Index number = 0; number < size_of(numbers); ++number) {
      numbers[old_of_new_[number]] = number;
    }
    return numbers;
  }

 private:
  void append(Index node) {
    numbered_[node] = true;
    old_of_new_.push_back(node);
  }

  void forget_from(Index number) {
    for (; size_of(old_of_new_) > number; old_of_new_.pop_back()) {
      numbered_[old_of_new_.back()] = false;
    }
  }

  const Graph& graph_;
  std::vector<bool> numbered_;
  std::vector<Index> old_of_new_;
  Index last_level_ = 0;  ///< where the latest component's last level begins in old_of_new_
};

}  // namespace

std::vector<Index> cuthill_mckee(const CompressedRowMatrix& pattern, Index start) {
  const Graph graph = graph_of(pattern);
  if (graph.node_count() == 0) return {};
  if (start < 0 || start >= graph.node_count()) {
    throw Error(fmt::format("Cuthill-McKee cannot start at row {}", Offset{start} + 1))
        .to_fix(fmt::format("choose a start from 1 to {}", graph.node_count()));
  }
  LevelNumbering numbering(graph);
  numbering.number_from(start);
  for (const Index node : nodes_by_degree(graph)) {
    if (!numbering.is_numbered(node)) numbering.number_from(node);
  }
  return numbering.new_of_old();
}

std::vector<Index> reverse_cuthill_mckee(const CompressedRowMatrix& pattern) {
  const Graph graph = graph_of(pattern);
  LevelNumbering numbering(graph);
  for (const Index node : nodes_by_degree(graph)) {
    if (!numbering.is_numbered(node)) numbering.number_from_periphery(node);
  }
  std::vector<Index> new_of_old = numbering.new_of_old();
  for (Index& number : new_of_old) number = graph.node_count() - 1 - number;
  return new_of_old;
}

std::vector<Index> nested_dissection(const CompressedRowMatrix& pattern) {
  Graph graph = graph_of(pattern);
  idx_t node_count = graph.node_count();
  if (graph.neighbours.empty()) return first_indices(node_count);
  if (graph.starts.back() > std::numeric_limits<idx_t>::max()) {
    throw Error("The matrix has too many non-zeros for METIS").to_fix("fem renumber rcm");
  }

  std::array<idx_t, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  options[METIS_OPTION_SEED] = 1;
  std::vector<idx_t> starts(graph.starts.begin(), graph.starts.end());
  std::vector<Index> old_of_new(node_count);
  std::vector<Index> new_of_old(node_count);
  const auto dissect = [&](std::span<Index> answer) {
    return METIS_NodeND(&node_count, starts.data(), graph.neighbours.data(), nullptr,
                        options.data(), old_of_new.data(), answer.data());
  };
  constexpr Index most_in_a_moment = 20'000;
  const int status = node_count > most_in_a_moment
                         ? call_metis_apart(dissect, new_of_old)
                         : call_metis([&] { return dissect(new_of_old); });
  if (status == METIS_ERROR_MEMORY) throw out_of_memory();
  if (status != METIS_OK) {
    throw Error(fmt::format("METIS failed with status {}", status)).to_fix("fem renumber rcm");
  }
  return new_of_old;
}

Envelope envelope_of(const CompressedRowMatrix& pattern) {
  return envelope_of(pattern, first_indices(pattern.row_count));
}

Envelope envelope_of(const CompressedRowMatrix& pattern, std::span<const Index> new_of_old) {
  require_square(pattern, "The envelope");
  if (pattern.entry_count() == 0) return {};

  Index lowest_diagonal = pattern.row_count;
  Index highest_diagonal = -pattern.row_count;
  std::vector<Index> heights(pattern.row_count, 0);
  for (Index row = 0; row < pattern.row_count; ++row) {
    const Index i = new_of_old[row];
    for (const Index column : pattern.columns_of(row)) {
      const Index j = new_of_old[column];
      lowest_diagonal = std::min(lowest_diagonal, j - i);
      highest_diagonal = std::max(highest_diagonal, j - i);
      Index& height = heights[std::max(i, j)];
      height = std::max(height, std::abs(j - i));
    }
  }
  return {.band = Offset{highest_diagonal} - lowest_diagonal + 1,
          .profile = std::accumulate(heights.begin(), heights.end(), Offset{0})};
}

}  // namespace femish
