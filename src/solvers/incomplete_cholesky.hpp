#pragma once

#include <vector>

#include "sparse/compressed_row.hpp"

namespace femish {

/// IC(0): (I + L) D (I + L)^T agrees with A + shift diag(A) wherever A has an entry, and L has the
/// pattern of A's strict lower triangle.
struct IncompleteCholesky {
  CompressedRowMatrix lower;
  std::vector<double> inverse_pivots;  ///< 1 / D, all positive
  double shift = 0;
};

/// Factorises a symmetric matrix from its lower triangle. Dropping the fill can make a pivot
/// negative even though A is positive definite, as with quadratic elements or elasticity; the shift
/// is then raised from 0 until none is (Manteuffel's remedy). Throws if A is plainly not definite.
IncompleteCholesky incomplete_cholesky(const CompressedRowMatrix& matrix);

}  // namespace femish
