#include "solvers/multigrid/multigrid.hpp"

#include "core/pages.hpp"
#include "solvers/multigrid/hierarchy.hpp"

namespace femish {

IterationResult solve_by_multigrid(const BlockMatrix& matrix, std::span<const Index> fixed_rows,
                                   NearNullSpace space, std::span<const double> load,
                                   std::span<double> solution, double tolerance,
                                   const OnIteration& on_iteration) {
  DefiniteSystem system{
      .row_norms = row_norms(matrix), .most_iterations = 1000, .on_iteration = on_iteration};
  Array<double> diagonal = matrix.diagonal();
  for (const Index row : fixed_rows) diagonal[row] = 1;
  require_positive_diagonal(diagonal, system.row_norms);
  for (const Index row : fixed_rows) diagonal[row] = 0;
  Hierarchy hierarchy(matrix, std::move(diagonal), std::move(space));
  if (on_iteration) on_iteration({.residual = 1});
  system.multiply = [&](std::span<const double> x, std::span<double> y) {
    multiply(matrix, x, y);
    for (const Index row : fixed_rows) y[row] = 0;
  };
  system.precondition = [&](std::span<const double> r, std::span<double> z) {
    hierarchy.apply(r, z);
  };
  return solve_by_conjugate_gradients(system, load, solution, tolerance);
}

NearNullSpace constant_mode(Index order) { return {.modes = filled(order, 1.0)}; }

}  // namespace femish
