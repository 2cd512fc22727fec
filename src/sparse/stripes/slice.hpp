#pragma once

#include <algorithm>

#include "core/index.hpp"
#include "core/vector_unit.hpp"

namespace femish {

/// One row for each lane of the widest vector unit.
inline constexpr Index slice_height = 8;

/// Only a matrix's last slice can be short.
constexpr Index height_of_slice(Index first_row, Index row_count) {
  return std::min(slice_height, row_count - first_row);
}

/// A view of some consecutive stripes in one slice of a StripeMatrix. Lane r is the slice's row r.
struct Slice {
  static constexpr unsigned all_lanes = (1U << slice_height) - 1;

  Index stripe_count;
  const Index* layout;
  const double* values;
  const double* values_end;

  /// Column minus row, for every entry of the stripe.
  Index offset(Index stripe) const { return layout[2 * Offset{stripe}]; }
  /// Bit r is set if the stripe has an entry in lane r.
  unsigned mask(Index stripe) const { return layout[2 * Offset{stripe} + 1]; }
  bool has(Index stripe, Index lane) const { return (mask(stripe) >> lane & 1) != 0; }
};

/// Sets sums[r] to the sum over the stripes of a_r x[r + offset], for all eight lanes. `x` points
/// at the slice's first row, and is read only where the slice has an entry.
using SliceProduct = void (*)(const Slice& slice, const double* x, double* sums);

/// The processor must have `unit`.
SliceProduct slice_product_for(VectorUnit unit);

}  // namespace femish
