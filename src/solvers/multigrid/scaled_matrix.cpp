#include "solvers/multigrid/scaled_matrix.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "core/interrupt.hpp"
#include "core/pages.hpp"
#include "solvers/vector_loops.hpp"
#include "sparse/block_kernels.hpp"

namespace femish {
namespace {

/// Stripes are multiplied this many rows at a time, which fills four of the widest registers.
constexpr Index run_length = 64;

Index whole_runs(Index count) { return (count - 1) / run_length + 1; }

/// The stripes above the diagonal; none if they would be mostly empty.
std::vector<Index> few_stripes(const BlockMatrix& matrix) {
  if (matrix.block_size > 1) return {};
  const auto most = static_cast<std::size_t>(2 * matrix.block_count() / matrix.row_count);
  std::vector<Index> stripes;
  for (const Index stripe : matrix.column_index) {
    const auto place = std::lower_bound(stripes.begin(), stripes.end(), stripe);
    if (stripe <= 0 || (place != stripes.end() && *place == stripe)) continue;
    stripes.insert(place, stripe);
    if (stripes.size() > most) return {};
  }
  return stripes;
}

/// Entries too small to matter would only make subnormal numbers, which are slow.
float rounded(double entry) { return std::abs(entry) < 1e-12 ? 0 : static_cast<float>(entry); }

/// From -1 to 1, by a hash, so that it is the same on any thread.
float noise_at(Index i) {
  std::uint32_t bits = static_cast<std::uint32_t>(i + 1) * 0x9e3779b9U;
  bits = (bits ^ bits >> 15) * 0x85ebca6bU;
  return static_cast<float>(static_cast<std::int32_t>(bits ^ bits << 13)) * 0x1p-31F;
}

/// Of a symmetric tridiagonal matrix, by bisection on the signs of its pivots.
double largest_of_tridiagonal(std::span<const double> diagonal, std::span<const double> beside) {
  double low = 0;
  double high = std::ranges::max(diagonal) + 2 * std::ranges::max(beside);
  for (int step = 0; step < 20; ++step) {
    const double middle = (low + high) / 2;
    double pivot = 1;
    for (std::size_t i = 0; i < diagonal.size() && pivot > 0; ++i) {
      pivot = middle - diagonal[i] - beside[i] * beside[i] / pivot;
    }
    (pivot > 0 ? high : low) = middle;
  }
  return high;
}

}  // namespace

ScaledMatrix::Vector::Vector(Index order, Index margin)
    : entries_(zeros<float>(order + 2 * Offset{margin})), margin_(margin) {}

ScaledMatrix::ScaledMatrix(const BlockMatrix& matrix, std::span<const double> scales)
    : pattern_(matrix), stripes_(few_stripes(matrix)) {
  if (has_stripes()) {
    copy_stripes(scales);
  } else {
    copy_blocks(scales);
  }
}

void ScaledMatrix::copy_stripes(std::span<const double> scales) {
  margin_ = (whole_runs(stripes_.back()) + 1) * run_length;
  // An odd number of runs keeps the stripes from competing for the same cache sets.
  stripe_length_ = Offset{whole_runs(order()) | 1} * run_length;
  values_ = zeros<float>(margin_ + stripe_length_ * std::ssize(stripes_));
  for_each_range(order(), points_for_a_thread(pattern_), [&](Index begin, Index end) {
    for (Index row = begin; row < end; ++row) {
      const std::span<const Index> layout = pattern_.layout(row);
      const double* entries = pattern_.values_of(row);
      Offset stripe = std::ssize(stripes_) - 1;
      for (Index k = size_of(layout) - 1; k >= 0 && layout[k] > 0; --k) {
        while (stripes_[stripe] != layout[k]) --stripe;
        values_[margin_ + stripe * stripe_length_ + row] =
            rounded(scales[row] * entries[k] * scales[row + layout[k]]);
      }
    }
  });
}

void ScaledMatrix::copy_blocks(std::span<const double> scales) {
  values_ = zeros<float>(pattern_.entry_count() + BlockMatrix::padding);
  for_each_range(
      pattern_.point_count(), points_for_a_thread(pattern_), [&](Index begin, Index end) {
        with_block_size(pattern_.block_size, [&](auto size) {
          Offset entry = pattern_.first_block(begin) * size * size;
          for (Offset point = begin; point < end; ++point) {
            for (const Index stripe : pattern_.layout(static_cast<Index>(point))) {
              for (int column = 0; column < size; ++column) {
                const double scale = scales[(point + stripe) * size + column];
                for (int row = 0; row < size; ++row, ++entry)
                  values_[entry] =
                      rounded(scales[point * size + row] * pattern_.values[entry] * scale);
              }
            }
          }
        });
      });
}

void ScaledMatrix::combine(Weights weights, const Vector& x, const Vector& b, Vector& y) const {
  if (has_stripes()) return combine_stripes(weights, x.data(), b.data(), y.data());
  for_each_product(
      pattern_, values_.data(), x.data(),
      [weights, own = x.data(), load = b.data(), out = y.data()](Index row, float sum) {
        out[row] = (weights.old == 0 ? 0 : weights.old * out[row]) + weights.own * own[row] +
                   weights.load * load[row] + weights.product * sum;
      });
}

// Each stripe serves twice, the second time from the cache. Where it runs past an end it meets the
// zeros in x's margin, and rows past the last have no entries, so y's margin stays zero too.
void ScaledMatrix::combine_stripes(Weights weights, const float* x, const float* b,
                                   float* y) const {
  for_each_range(whole_runs(order()), 128, [&](Index begin, Index end) {
    vectorised([=, this] {
      for (Offset row = Offset{begin} * run_length; row < Offset{end} * run_length;
           row += run_length) {
        std::array<float, run_length> sums;
        const float* own = x + row;
#pragma omp simd
        for (Index i = 0; i < run_length; ++i) sums[i] = own[i];
        const float* entries = values_.data() + margin_ + row;
        for (const Index stripe : stripes_) {
          for (Index i = 0; i < run_length; i += 16) __builtin_prefetch(entries + i + 256);
          const float* mirrored = entries - stripe;
          const float* after = own + stripe;
          const float* before = own - stripe;
#pragma omp simd
          for (Index i = 0; i < run_length; ++i)
            sums[i] += entries[i] * after[i] + mirrored[i] * before[i];
          entries += stripe_length_;
        }
#pragma omp simd
        for (Index i = 0; i < run_length; ++i)
          sums[i] = weights.own * own[i] + weights.load * b[row + i] + weights.product * sums[i];
        if (weights.old != 0) {
#pragma omp simd
          for (Index i = 0; i < run_length; ++i) sums[i] += weights.old * y[row + i];
        }
        std::copy(sums.begin(), sums.end(), y + row);
      }
    });
  });
}

double ScaledMatrix::largest_eigenvalue() const {
  constexpr int step_count = 9;
  Vector current = zero_vector();
  Vector previous = zero_vector();
  double norm = std::sqrt(sum_over(order(), [v = current.data()](Index i) {
    v[i] = noise_at(i);
    return static_cast<double>(v[i] * v[i]);
  }));
  // The vectors are left with the lengths `norm` and `previous_norm`.
  double previous_norm = 1;
  std::vector<double> diagonal;
  std::vector<double> beside;
  while (size_of(diagonal) < step_count && norm > 1e-4) {
    check_interrupt();
    beside.push_back(diagonal.empty() ? 0 : norm);
    combine({.old = static_cast<float>(-beside.back() / previous_norm),
             .product = static_cast<float>(1 / norm)},
            current, current, previous);
    const float* v = current.data();
    float* w = previous.data();
    diagonal.push_back(sum_over(order(), [=](Index i) { return double{v[i] * w[i]}; }) / norm);
    const auto part = static_cast<float>(diagonal.back() / norm);
    previous_norm = norm;
    norm = std::sqrt(sum_over(order(), [=](Index i) {
      w[i] -= part * v[i];
      return double{w[i] * w[i]};
    }));
    std::swap(current, previous);
  }
  return diagonal.empty() ? 1 : std::max(1.0, largest_of_tridiagonal(diagonal, beside));
}

}  // namespace femish
