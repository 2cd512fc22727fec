#include "mesh/search/box_tree.hpp"

#include <cmath>

namespace femish {

double Bounds::diagonal() const { return std::sqrt(dot(high - low, high - low)); }

BoxTree::BoxTree(std::span<const Bounds> items) {
  if (items.empty()) return;
  std::vector<Index> members = first_indices(size_of(items));
  nodes_.reserve(2 * items.size());
  nodes_.emplace_back();
  build(0, members, items);
}

void BoxTree::build(Index node, std::span<Index> members, std::span<const Bounds> items) {
  if (members.size() == 1) {
    nodes_[node] = {items[members[0]], ~members[0]};
    return;
  }
  Bounds bounds;
  Bounds centres;
  for (const Index member : members) {
    bounds.include(items[member].low);
    bounds.include(items[member].high);
    centres.include(items[member].centre());
  }
  const Point extent = centres.high - centres.low;
  const auto axis = std::max_element(extent.begin(), extent.end()) - extent.begin();
  const Index half = size_of(members) / 2;
  std::nth_element(members.begin(), members.begin() + half, members.end(), [&](Index a, Index b) {
    return items[a].centre()[axis] < items[b].centre()[axis];
  });

  const Index children = size_of(nodes_);
  nodes_[node] = {bounds, children};
  nodes_.resize(children + 2);
  build(children, members.first(half), items);
  build(children + 1, members.subspan(half), items);
}

}  // namespace femish
