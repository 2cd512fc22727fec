#pragma once

#include <span>

#include "solvers/conjugate_gradient.hpp"
#include "solvers/multigrid/near_null_space.hpp"
#include "sparse/block_matrix.hpp"

namespace femish {

/// Conjugate gradients, preconditioned by multigrid, with x = 0 in `fixed_rows`. Those equations
/// are left out, and b must be 0 there. Results repeat from run to run with the same number of
/// threads. b and x may be one array. It throws as `solve_by_conjugate_gradients` does.
Iteration multigrid(const BlockMatrix& matrix, std::vector<Index> fixed_rows, NearNullSpace space,
                    OnIteration on_iteration = {});

/// The same, for one load.
inline IterationResult solve_by_multigrid(const BlockMatrix& matrix, std::vector<Index> fixed_rows,
                                          NearNullSpace space, std::span<const double> load,
                                          std::span<double> solution, double tolerance) {
  return multigrid(matrix, std::move(fixed_rows), std::move(space))(load, solution, tolerance);
}

/// The constant, for a scalar matrix of which nothing more is known.
NearNullSpace constant_mode(Index order);

}  // namespace femish
