#pragma once

#include <functional>
#include <map>
#include <mutex>
#include <vector>

#include "core/parallel.hpp"

namespace femish {

/// Like `for_each_range`, and returns what `make(begin, end)` gives for each range, in order.
template <class Make>
auto parts_of_range(Index count, Index grain, Make make) {
  using Part = decltype(make(0, 0));
  std::map<Index, Part> by_start;
  std::mutex mutex;
  for_each_range(count, grain, [&](Index begin, Index end) {
    Part part = make(begin, end);
    const std::scoped_lock lock(mutex);
    by_start.emplace(begin, std::move(part));
  });
  std::vector<Part> parts;
  parts.reserve(by_start.size());
  for (auto& entry : by_start) parts.push_back(std::move(entry.second));
  return parts;
}

}  // namespace femish
