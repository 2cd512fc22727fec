#pragma once

#include <algorithm>
#include <chrono>
#include <limits>

namespace femish::bench {

/// The wall time of one call of `action`, in seconds.
template <class Action>
double seconds(Action&& action) {
  const auto start = std::chrono::steady_clock::now();
  action();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The least wall time of several calls: other work on the machine only ever adds time.
template <class Action>
double best_seconds(int repeats, Action&& action) {
  double best = std::numeric_limits<double>::infinity();
  for (int repeat = 0; repeat < repeats; ++repeat) best = std::min(best, seconds(action));
  return best;
}

}  // namespace femish::bench
