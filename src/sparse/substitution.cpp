#include "sparse/substitution.hpp"

#include <array>
#include <bit>
#include <cstdlib>

namespace femish {
namespace {

enum class Sweep { forward, back };

/// The position, among `count`, that a sweep visits at its given step.
template <Sweep Direction>
constexpr Index visited(Index step, Index count) {
  return Direction == Sweep::forward ? step : count - 1 - step;
}

/// Whether the stripe has an entry whose column is another row of the same slice.
bool couples_own_rows(const Slice& slice, Index stripe) {
  const Index offset = slice.offset(stripe);
  if (offset == 0 || std::abs(offset) >= slice_height) return false;
  const unsigned mask = slice.mask(stripe);
  return (offset < 0 ? mask >> -offset : mask << offset & Slice::all_lanes) != 0;
}

/// Takes from `slice` the stripes that must wait for its own rows, and any nearer the diagonal.
template <Sweep Direction>
Slice take_dependent_stripes(Slice& slice) {
  const Index total = slice.stripe_count;
  Index count = 0;
  Index entry_count = 0;
  for (Index nearer = 0, entries = 0; nearer < total; ++nearer) {
    const Index stripe = visited<Direction>(total - 1 - nearer, total);
    if (std::abs(slice.offset(stripe)) >= slice_height) break;
    entries += std::popcount(slice.mask(stripe));
    if (couples_own_rows(slice, stripe)) {
      count = nearer + 1;
      entry_count = entries;
    }
  }

  Slice dependent = slice;
  dependent.stripe_count = count;
  slice.stripe_count -= count;
  if (Direction == Sweep::forward) {
    dependent.layout += 2 * Offset{slice.stripe_count};
    dependent.values = slice.values_end -= entry_count;
  } else {
    slice.layout += 2 * Offset{count};
    dependent.values_end = slice.values += entry_count;
  }
  return dependent;
}

using Lanes = std::array<double, slice_height>;

/// Solves a slice one row after another, given what its other stripes left of the right-hand side.
template <Sweep Direction>
void solve_in_turn(const Slice& slice, Index height, const Lanes& remainder, double* x) {
  constexpr Index stride = Direction == Sweep::forward ? 1 : -1;

  // The usual case is a two-term recurrence, whose running value can stay in a register.
  if (slice.stripe_count == 1 && slice.offset(0) == -stride && slice.mask(0) == Slice::all_lanes) {
    double latest = x[visited<Direction>(-1, slice_height)];
    for (Index step = 0; step < slice_height; ++step) {
      const Index lane = visited<Direction>(step, slice_height);
      x[lane] = latest = remainder[lane] - slice.values[lane] * latest;
    }
    return;
  }

  // Where each stripe's values begin, or end if the sweep goes back.
  std::array<const double*, slice_height> cursors{};
  const double* values = slice.values;
  for (Index k = 0; k < slice.stripe_count; ++k) {
    const double* end = values + std::popcount(slice.mask(k));
    cursors[k] = Direction == Sweep::forward ? values : end;
    values = end;
  }
  for (Index step = 0; step < height; ++step) {
    const Index lane = visited<Direction>(step, height);
    double sum = remainder[lane];
    for (Index farther = 0; farther < slice.stripe_count; ++farther) {
      const Index k = visited<Direction>(farther, slice.stripe_count);
      if (!slice.has(k, lane)) continue;
      const double value = Direction == Sweep::forward ? *cursors[k]++ : *--cursors[k];
      sum -= value * x[lane + slice.offset(k)];
    }
    x[lane] = sum;
  }
}

template <Sweep Direction>
void substitute(const StripeMatrix& matrix, std::span<const double> b, std::span<double> x,
                VectorUnit unit) {
  const SliceProduct product = slice_product_for(unit);
  for (Index step = 0; step < matrix.slice_count(); ++step) {
    const Index number = visited<Direction>(step, matrix.slice_count());
    const Index first_row = number * slice_height;
    const Index height = height_of_slice(first_row, matrix.row_count);
    Slice slice = matrix.slice(number);
    const Slice dependent = take_dependent_stripes<Direction>(slice);

    Lanes remainder;
    product(slice, &x[first_row], remainder.data());
    for (Index lane = 0; lane < height; ++lane) {
      remainder[lane] = b[first_row + lane] - remainder[lane];
    }
    if (dependent.stripe_count == 0 && height == slice_height) {
      std::copy(remainder.begin(), remainder.end(), &x[first_row]);
    } else {
      solve_in_turn<Direction>(dependent, height, remainder, &x[first_row]);
    }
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
  substitute<Sweep::forward>(lower, b, x, unit);
}

void substitute_back(const StripeMatrix& upper, std::span<const double> b, std::span<double> x,
                     VectorUnit unit) {
  substitute<Sweep::back>(upper, b, x, unit);
}

Index independent_slice_count(const StripeMatrix& matrix) {
  Index count = 0;
  for (Index number = 0; number < matrix.slice_count(); ++number) {
    const Slice slice = matrix.slice(number);
    Index stripe = 0;
    while (stripe < slice.stripe_count && !couples_own_rows(slice, stripe)) ++stripe;
    if (stripe == slice.stripe_count) ++count;
  }
  return count;
}

}  // namespace femish
