#include "sparse/triangular_solves.hpp"

#include <array>
#include <bit>
#include <cstdlib>

#include "sparse/stripes/slice_kernels.hpp"

namespace femish {
namespace {

enum class Sweep { forward, back };

/// The position, among `count`, that a sweep visits at its given step.
template <Sweep Direction>
constexpr Index visited(Index step, Index count) {
  return Direction == Sweep::forward ? step : count - 1 - step;
}

/// Only a stripe this near the diagonal can couple two rows of one slice.
bool is_near(Index offset) { return offset != 0 && std::abs(offset) < slice_height; }

/// Moves the near stripes out of a triangle's slice: the last of L, or the first of U.
template <Sweep Direction>
Slice take_near_stripes(Slice& slice) {
  Index count = 0;
  Index entry_count = 0;
  for (; count < slice.stripe_count; ++count) {
    const Index stripe = visited<Direction>(slice.stripe_count - 1 - count, slice.stripe_count);
    if (!is_near(slice.offset(stripe))) break;
    entry_count += std::popcount(slice.mask(stripe));
  }

  Slice near = slice;
  near.stripe_count = count;
  slice.stripe_count -= count;
  if (Direction == Sweep::forward) {
    near.layout += 2 * Offset{slice.stripe_count};
    near.values = slice.values_end -= entry_count;
  } else {
    slice.layout += 2 * Offset{count};
    near.values_end = slice.values += entry_count;
  }
  return near;
}

/// The recurrence x_i -= sum_d a_d x_(i-d), for d up to Reach, along the lanes of one slice.
/// `before` is the slice solved last. Missing entries become zeros, so no lane takes a branch.
template <Sweep Direction, Index Reach, class Kernel>
void solve_in_turn(const Slice& near, const Lanes& before, Lanes& x) {
  std::array<Lanes, Reach> a{};
  const double* values = near.values;
  for (Index k = 0; k < near.stripe_count; ++k) {
    a[std::abs(near.offset(k)) - 1] = Kernel::expand(near.mask(k), values);
    values += std::popcount(near.mask(k));
  }
#pragma GCC unroll 8
  for (Index step = 0; step < slice_height; ++step) {
    const Index lane = visited<Direction>(step, slice_height);
#pragma GCC unroll 8
    for (Index d = Reach; d >= 1; --d) {
      const Index earlier = visited<Direction>((step - d) & (slice_height - 1), slice_height);
      x[lane] -= a[d - 1][lane] * (d <= step ? x : before)[earlier];
    }
  }
}

template <Sweep Direction, class Kernel>
void substitute(Kernel kernel, const StripeMatrix& matrix, std::span<const double> b,
                std::span<double> x) {
  constexpr Index ahead = Direction == Sweep::forward ? prefetch_distance : -prefetch_distance;
  Lanes before{};
  for (Index step = 0; step < matrix.slice_count(); ++step) {
    const Index number = visited<Direction>(step, matrix.slice_count());
    const Index first_row = number * slice_height;
    const Index rows_left = matrix.row_count - first_row;
    Slice far = matrix.slice(number);
    const Slice near = take_near_stripes<Direction>(far);

    Lanes lanes = load_lanes(b.subspan(first_row, rows_left));
    const Lanes known = kernel.product(far, &x[first_row], ahead);
#pragma omp simd
    for (Index lane = 0; lane < slice_height; ++lane) lanes[lane] -= known[lane];
    if (near.stripe_count == 1 && std::abs(near.offset(0)) == 1) {
      solve_in_turn<Direction, 1, Kernel>(near, before, lanes);
    } else if (near.stripe_count > 0) {
      solve_in_turn<Direction, slice_height - 1, Kernel>(near, before, lanes);
    }
    store_lanes(lanes, x.subspan(first_row, rows_left));
    before = lanes;
  }
}

}  // namespace

// Each row ends with the entry nearest the diagonal, whose unknown is the last to be ready.

void substitute_forward(const CompressedRowMatrix& lower, std::span<const double> b,
                        std::span<double> x) {
  for (Index row = 0; row < lower.row_count; ++row) {
    double sum = b[row];
    for (Offset entry = lower.row_index[row]; entry < lower.row_index[row + 1]; ++entry) {
      sum -= lower.values[entry] * x[lower.column_index[entry]];
    }
    x[row] = sum;
  }
}

void substitute_back(const CompressedRowMatrix& upper, std::span<const double> b,
                     std::span<double> x) {
  for (Index row = upper.row_count - 1; row >= 0; --row) {
    double sum = b[row];
    for (Offset entry = upper.row_index[row + 1] - 1; entry >= upper.row_index[row]; --entry) {
      sum -= upper.values[entry] * x[upper.column_index[entry]];
    }
    x[row] = sum;
  }
}

void substitute_forward(const RowColumnMatrix& lower, std::span<const double> b,
                        std::span<double> x) {
  Offset entry = 0;
  for (Index row = 0; row < lower.row_count; ++row) {
    double sum = b[row];
    for (; entry < lower.entry_count() && lower.row_index[entry] == row; ++entry) {
      sum -= lower.values[entry] * x[lower.column_index[entry]];
    }
    x[row] = sum;
  }
}

void substitute_back(const RowColumnMatrix& upper, std::span<const double> b, std::span<double> x) {
  Offset entry = upper.entry_count() - 1;
  for (Index row = upper.row_count - 1; row >= 0; --row) {
    double sum = b[row];
    for (; entry >= 0 && upper.row_index[entry] == row; --entry) {
      sum -= upper.values[entry] * x[upper.column_index[entry]];
    }
    x[row] = sum;
  }
}

void substitute_forward(const StripeMatrix& lower, std::span<const double> b, std::span<double> x,
                        VectorUnit unit) {
  with_slice_kernel(unit, [&](auto kernel) { substitute<Sweep::forward>(kernel, lower, b, x); });
}

void substitute_back(const StripeMatrix& upper, std::span<const double> b, std::span<double> x,
                     VectorUnit unit) {
  with_slice_kernel(unit, [&](auto kernel) { substitute<Sweep::back>(kernel, upper, b, x); });
}

Index independent_slice_count(const StripeMatrix& matrix) {
  Index count = 0;
  for (Index number = 0; number < matrix.slice_count(); ++number) {
    const Slice slice = matrix.slice(number);
    Index stripe = 0;
    while (stripe < slice.stripe_count && !is_near(slice.offset(stripe))) ++stripe;
    if (stripe == slice.stripe_count) ++count;
  }
  return count;
}

}  // namespace femish
