#pragma once

#include <functional>
#include <span>

#include "solvers/iteration.hpp"
#include "sparse/compressed_row.hpp"
#include "sparse/row_column.hpp"
#include "sparse/stripe_matrix.hpp"

namespace femish {

using OnIteration = std::function<void(const IterationResult& so_far)>;

/// For a symmetric positive definite A; symmetry is the caller's to check. The preconditioner is
/// IC(0), held and applied in the storage format of A. The result does not depend on the number of
/// threads. It throws if A proves singular or indefinite, if anything is not finite, or if it does
/// not converge.
Iteration conjugate_gradients(const CompressedRowMatrix& matrix);
Iteration conjugate_gradients(const RowColumnMatrix& matrix);
Iteration conjugate_gradients(const StripeMatrix& matrix);

/// The same, for one load.
template <class Matrix>
IterationResult solve_by_conjugate_gradients(const Matrix& matrix, std::span<const double> load,
                                             std::span<double> solution, double tolerance) {
  return conjugate_gradients(matrix)(load, solution, tolerance);
}

/// A matrix and a preconditioner, both symmetric and positive definite, in any form.
struct DefiniteSystem {
  using Product = std::function<void(std::span<const double> x, std::span<double> y)>;

  Array<double> row_norms;  ///< sum_j |a_ij|, by which rounding is judged
  Product multiply;
  Product precondition;
  int most_iterations = 0;
  OnIteration on_iteration;
};

IterationResult solve_by_conjugate_gradients(const DefiniteSystem& system,
                                             std::span<const double> load,
                                             std::span<double> solution, double tolerance);

/// The checks that need no iteration, and that a preconditioner may rely on.
void require_positive_diagonal(std::span<const double> diagonal, std::span<const double> row_norms);

}  // namespace femish
