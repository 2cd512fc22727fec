#pragma once

#include <span>

#include "solvers/conjugate_gradient.hpp"
#include "sparse/compressed_row.hpp"

namespace femish {

/// Solves A x = b for any nonsingular A, starting from x = 0, until the true residual is at most
/// `tolerance`. The method is Saad and Schultz's GMRES, preconditioned on the right by ILU(0), and
/// restarted less often whenever progress is slow. The result does not depend on the number of
/// threads.
///
/// Throws, leaving `solution` as it was, if anything is not finite or the iteration stalls.
ConjugateGradientResult solve_by_gmres(const CompressedRowMatrix& matrix,
                                       std::span<const double> load, std::span<double> solution,
                                       double tolerance);

}  // namespace femish
