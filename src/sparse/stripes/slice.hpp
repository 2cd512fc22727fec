#pragma once

#include "core/index.hpp"

namespace femish {

/// One row for each lane of the widest vector unit.
inline constexpr Index slice_height = 8;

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

}  // namespace femish
