#include "solvers/frontal/fronts.hpp"

#include <algorithm>
#include <utility>

#include "sparse/ordering.hpp"

namespace femish {
namespace {

// Unknowns that have the same neighbours, such as those of one node, are planned as one.
struct Groups {
  std::vector<std::vector<Index>> members;
  std::vector<bool> is_constraint;
  CompressedRowMatrix graph;
};

Groups group_unknowns(const CompressedRowMatrix& matrix) {
  Groups groups;
  std::vector<Index> group_of(matrix.row_count, no_index);
  for (Index row = 0; row < matrix.row_count; ++row) {
    if (group_of[row] != no_index) continue;
    const std::span<const Index> columns = matrix.columns_of(row);
    const bool is_constraint = matrix.at(row, row) == 0;
    group_of[row] = size_of(groups.members);
    groups.members.push_back({row});
    groups.is_constraint.push_back(is_constraint);
    for (const Index other : columns) {
      if (group_of[other] != no_index || !std::ranges::equal(columns, matrix.columns_of(other)) ||
          (matrix.at(other, other) == 0) != is_constraint)
        continue;
      group_of[other] = group_of[row];
      groups.members.back().push_back(other);
    }
  }

  CompressedRowMatrix& graph = groups.graph;
  graph.row_count = graph.column_count = size_of(groups.members);
  graph.row_index.push_back(0);
  for (const std::vector<Index>& members : groups.members) {
    for (const Index column : matrix.columns_of(members.front())) {
      const Index group = group_of[column];
      if (groups.members[group].front() == column) graph.column_index.push_back(group);
    }
    graph.row_index.push_back(graph.entry_count());
  }
  return groups;
}

// The groups, in the order of their elimination.
std::vector<Index> order_groups(const Groups& groups) {
  const std::vector<Index> place = nested_dissection(groups.graph);
  std::vector<std::pair<Index, bool>> turn;
  for (Index group = 0; group < size_of(place); ++group) {
    turn.emplace_back(place[group], groups.is_constraint[group]);
    if (!groups.is_constraint[group]) continue;
    std::vector<Index> places;
    for (const Index other : groups.graph.columns_of(group)) {
      if (!groups.is_constraint[other]) places.push_back(place[other]);
    }
    std::ranges::sort(places);
    if (!places.empty()) turn.back().first = std::max(place[group], places[places.size() / 2]);
  }
  std::vector<Index> order = first_indices(size_of(place));
  std::ranges::stable_sort(order, {}, [&](Index group) { return turn[group]; });
  return order;
}

// Groups are known here by their turn.
struct Branch {
  std::vector<Index> pivots;
  std::vector<Index> border;
  std::vector<Index> children;
  double pivot_count = 0;
  double border_count = 0;
};

// Merging treats some zeros as numbers, but saves handing the child's remainder up.
bool is_worth_merging(const Branch& child, const Branch& parent) {
  constexpr double copy_cost = 24;  // of an entry, in multiplications
  const double own = child.border_count * child.border_count;
  const double merged = parent.pivot_count + parent.border_count;
  return child.pivot_count * (merged * merged - own) <= copy_cost * own;
}

std::vector<Branch> grow_tree(const Groups& groups, std::span<const Index> order) {
  const Index count = size_of(order);
  std::vector<Index> turn_of(count);
  for (Index turn = 0; turn < count; ++turn) turn_of[order[turn]] = turn;
  const auto weight = [&](Index turn) { return size_of(groups.members[order[turn]]); };

  std::vector<Branch> tree(count);
  std::vector<Index> last_seen(count, no_index);
  for (Index turn = 0; turn < count; ++turn) {
    Branch& branch = tree[turn];
    const auto touch = [&](Index other) {
      if (other <= turn || std::exchange(last_seen[other], turn) == turn) return;
      branch.border.push_back(other);
      branch.border_count += weight(other);
    };
    for (const Index group : groups.graph.columns_of(order[turn])) touch(turn_of[group]);
    for (const Index child : branch.children) std::ranges::for_each(tree[child].border, touch);
    std::ranges::sort(branch.border);

    branch.pivot_count = weight(turn);
    for (const Index index : std::exchange(branch.children, {})) {
      Branch& child = tree[index];
      if (!is_worth_merging(child, branch)) {
        branch.children.push_back(index);
        continue;
      }
      branch.pivots.insert(branch.pivots.end(), child.pivots.begin(), child.pivots.end());
      branch.children.insert(branch.children.end(), child.children.begin(), child.children.end());
      branch.pivot_count += child.pivot_count;
      child = {};
    }
    branch.pivots.push_back(turn);
    if (!branch.border.empty()) tree[branch.border.front()].children.push_back(turn);
  }
  return tree;
}

}  // namespace

std::vector<Front> plan_fronts(const CompressedRowMatrix& matrix) {
  const Groups groups = group_unknowns(matrix);
  const std::vector<Index> order = order_groups(groups);
  const std::vector<Branch> tree = grow_tree(groups, order);

  // Parents before their children, depth first; and then reversed.
  std::vector<Index> waiting;
  for (Index turn = 0; turn < size_of(tree); ++turn) {
    if (!tree[turn].pivots.empty() && tree[turn].border.empty()) waiting.push_back(turn);
  }
  std::vector<Front> fronts;
  while (!waiting.empty()) {
    const Branch& branch = tree[waiting.back()];
    waiting.pop_back();
    waiting.insert(waiting.end(), branch.children.begin(), branch.children.end());
    Front& front = fronts.emplace_back(
        Front{{}, static_cast<Index>(branch.pivot_count), size_of(branch.children)});
    for (const std::vector<Index>* turns : {&branch.pivots, &branch.border}) {
      for (const Index turn : *turns) {
        const std::vector<Index>& members = groups.members[order[turn]];
        front.unknowns.insert(front.unknowns.end(), members.begin(), members.end());
      }
    }
  }
  std::ranges::reverse(fronts);
  return fronts;
}

}  // namespace femish
