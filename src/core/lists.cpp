#include "core/lists.hpp"

#include <numeric>

namespace femish {

IndexLists inverted(const IndexLists& lists, Index item_count) {
  const auto for_each_incidence = [&](auto visit) {
    std::vector<Index> latest(item_count, no_index);
    for (Index list = 0; list < lists.size(); ++list) {
      for (const Index item : lists[list]) {
        if (latest[item] != list) visit(item, list);
        latest[item] = list;
      }
    }
  };
  IndexLists holders;
  holders.starts.resize(Offset{item_count} + 1);
  for_each_incidence([&](Index item, Index) { ++holders.starts[item + 1]; });
  std::partial_sum(holders.starts.begin(), holders.starts.end(), holders.starts.begin());
  holders.items.resize(holders.starts.back());
  Array<Offset> next = holders.starts;
  for_each_incidence([&](Index item, Index list) { holders.items[next[item]++] = list; });
  return holders;
}

}  // namespace femish
