#pragma once

#include <functional>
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

using OnIteration = std::function<void(const ConjugateGradientResult& so_far)>;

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

/// A matrix and a preconditioner, both symmetric and positive definite, in any form.
struct DefiniteSystem {
  using Product = std::function<void(std::span<const double> x, std::span<double> y)>;

  Array<double> row_norms;  ///< sum_j |a_ij|, by which rounding is judged
  Product multiply;
  Product precondition;
  int most_iterations = 0;
  OnIteration on_iteration;
};

ConjugateGradientResult solve_by_conjugate_gradients(const DefiniteSystem& system,
                                                     std::span<const double> load,
                                                     std::span<double> solution, double tolerance);

/// The checks that need no iteration, and that a preconditioner may rely on.
void require_positive_diagonal(std::span<const double> diagonal, std::span<const double> row_norms);

}  // namespace femish
