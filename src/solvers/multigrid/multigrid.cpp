#include "solvers/multigrid/multigrid.hpp"

#include "core/pages.hpp"
#include "solvers/multigrid/hierarchy.hpp"

namespace femish {

Iteration multigrid(const BlockMatrix& matrix, std::vector<Index> fixed_rows, NearNullSpace space,
                    OnIteration on_iteration) {
  DefiniteSystem system{.row_norms = row_norms(matrix),
                        .most_iterations = 1000,
                        .on_iteration = std::move(on_iteration)};
  Array<double> diagonal = matrix.diagonal();
  for (const Index row : fixed_rows) diagonal[row] = 1;
  require_positive_diagonal(diagonal, system.row_norms);
  for (const Index row : fixed_rows) diagonal[row] = 0;
  const auto hierarchy = std::make_shared<Hierarchy>(matrix, std::move(diagonal), std::move(space));
  system.multiply = [&matrix, fixed_rows = std::move(fixed_rows)](std::span<const double> x,
                                                                  std::span<double> y) {
    multiply(matrix, x, y);
    for (const Index row : fixed_rows) y[row] = 0;
  };
  system.precondition = [hierarchy](std::span<const double> r, std::span<double> z) {
    hierarchy->apply(r, z);
  };
  return [system = std::move(system)](auto... arguments) {
    return solve_by_conjugate_gradients(system, arguments...);
  };
}

NearNullSpace constant_mode(Index order) { return {.modes = filled(order, 1.0)}; }

}  // namespace femish
