#pragma once

#include <span>

#include "core/vector_unit.hpp"
#include "sparse/compressed_row.hpp"
#include "sparse/stripes/slice.hpp"

namespace femish {

/// A matrix stored along its stripes, so that kernels read x in runs and need no index per entry.
///
/// Holes, fixed nodes and renumbering bend the stripes of a grid matrix, but only here and there.
/// So the rows are cut into slices of eight, and each slice has a stripe structure of its own in
/// which every stripe is straight: an offset j - i, and a mask of the rows that have that entry.
///
///     values        slice by slice, stripe by stripe, row by row; nothing is padded
///     column_index  layouts: a stripe count, then (offset, mask) for each stripe, lowest first
///     row_index     for each slice, where its values begin and where its layout begins
///
/// Slices that look alike share one layout, so a regular grid needs very few. At worst, with one
/// entry in every stripe, column_index has two items for each entry and one for each slice.
struct StripeMatrix : MatrixArrays {
  Offset entry_count() const { return static_cast<Offset>(values.size()); }
  Index slice_count() const { return size_of(row_index) / 2; }

  Slice slice(Index number) const {
    const Offset* starts = row_index.data() + 2 * Offset{number};
    const Index* layout = column_index.data() + starts[1];
    const Offset values_end = number + 1 < slice_count() ? starts[2] : entry_count();
    return {layout[0], layout + 1, values.data() + starts[0], values.data() + values_end};
  }

  /// The most stripes in any one slice.
  Index stripe_count() const;
};

/// A pattern gives arrays of the same sizes as a matrix does, with zeros for values.
StripeMatrix to_stripes(const CompressedRowMatrix& matrix);

/// The exact inverse of `to_stripes`: stored zeros are kept and none are added.
CompressedRowMatrix to_compressed_rows(const StripeMatrix& matrix);

/// y = A x
void multiply(const StripeMatrix& matrix, std::span<const double> x, std::span<double> y,
              VectorUnit unit = widest_vector_unit());

}  // namespace femish
