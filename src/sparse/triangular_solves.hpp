#pragma once

#include <span>

#include "sparse/compressed_row.hpp"
#include "sparse/row_column.hpp"
#include "sparse/stripe_matrix.hpp"

// Triangular solves with a unit diagonal, as in L D L^T. The diagonal is not stored, so `lower` and
// `upper` must be strictly triangular. `x` may be the same array as `b`.

namespace femish {

/// Solves (I + L) x = b.
void substitute_forward(const CompressedRowMatrix& lower, std::span<const double> b,
                        std::span<double> x);
void substitute_forward(const RowColumnMatrix& lower, std::span<const double> b,
                        std::span<double> x);

/// Solves (I + U) x = b.
void substitute_back(const CompressedRowMatrix& upper, std::span<const double> b,
                     std::span<double> x);
void substitute_back(const RowColumnMatrix& upper, std::span<const double> b, std::span<double> x);

// Over stripes, the eight rows of a slice are solved as one vector unless a stripe runs within
// seven columns of the diagonal. A column-wise numbering has such a stripe in every slice. With
// three colours, coupled rows lie about a third of a column apart, so that a large grid has none.

void substitute_forward(const StripeMatrix& lower, std::span<const double> b, std::span<double> x,
                        VectorUnit unit = widest_vector_unit());
void substitute_back(const StripeMatrix& upper, std::span<const double> b, std::span<double> x,
                     VectorUnit unit = widest_vector_unit());

/// How many slices are solved as one vector, in either triangle of the matrix.
Index independent_slice_count(const StripeMatrix& matrix);

}  // namespace femish
