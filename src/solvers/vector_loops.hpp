#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "core/parallel.hpp"

// Threaded loops over the entries of vectors.

namespace femish {

inline constexpr Index entries_for_a_thread = 16384;

/// The sum of term(i) for i in 0..count, added in an order that no thread count changes.
template <class Term>
double sum_over(Index count, Term term) {
  constexpr Index block_size = 1024;
  std::vector<double> sums(count / block_size + 1);
  for_each_range(size_of(sums), entries_for_a_thread / block_size, [&](Index first, Index last) {
    for (Index block = first; block < last; ++block) {
      const Index begin = block * block_size;
      const Index end = begin + std::min(block_size, count - begin);
      double sum = 0;
#pragma omp simd reduction(+ : sum)
      for (Index i = begin; i < end; ++i) sum += term(i);
      sums[block] = sum;
    }
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

template <class Action>
void for_each_index(Index count, Action action) {
  for_each_range(count, entries_for_a_thread, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) action(i);
  });
}

inline double dot(std::span<const double> a, std::span<const double> b) {
  return sum_over(size_of(a), [&](Index i) { return a[i] * b[i]; });
}

}  // namespace femish
