#pragma once

#include <span>

#include "solvers/iteration.hpp"
#include "sparse/compressed_row.hpp"

namespace femish {

/// Saad and Schultz's GMRES, for any nonsingular A. It is preconditioned on the right by ILU(0),
/// and restarted less often whenever progress is slow. The result does not depend on the number of
/// threads. It throws if anything is not finite, or if it stalls.
Iteration gmres(const CompressedRowMatrix& matrix);

/// The same, for one load.
inline IterationResult solve_by_gmres(const CompressedRowMatrix& matrix,
                                      std::span<const double> load, std::span<double> solution,
                                      double tolerance) {
  return gmres(matrix)(load, solution, tolerance);
}

}  // namespace femish
