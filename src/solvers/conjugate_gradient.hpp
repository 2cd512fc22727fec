#pragma once

#include <span>

#include "sparse/compressed_row.hpp"
#include "sparse/row_column.hpp"
#include "sparse/stripe_matrix.hpp"

namespace femish {

struct ConjugateGradientResult {
  int iterations = 0;
  /// |b - A x| / |b| in the 2-norm, computed afresh from x; 0 for a zero load.
  double residual = 0;
  /// The residual is above the tolerance, but x solves a system within rounding of the given one.
  bool limited_by_rounding = false;
};

/// Solves A x = b for a symmetric positive definite A, starting from x = 0, until the residual is
/// at most `tolerance`. The preconditioner is IC(0), held and applied in the storage format of A.
/// The result does not depend on the number of threads.
///
/// Throws, leaving `solution` as it was, if A proves singular or indefinite, if anything is not
/// finite, or if the iteration does not converge. Symmetry is the caller's to check.
ConjugateGradientResult solve_by_conjugate_gradients(const CompressedRowMatrix& matrix,
                                                     std::span<const double> load,
                                                     std::span<double> solution, double tolerance);
ConjugateGradientResult solve_by_conjugate_gradients(const RowColumnMatrix& matrix,
                                                     std::span<const double> load,
                                                     std::span<double> solution, double tolerance);
ConjugateGradientResult solve_by_conjugate_gradients(const StripeMatrix& matrix,
                                                     std::span<const double> load,
                                                     std::span<double> solution, double tolerance);

}  // namespace femish
