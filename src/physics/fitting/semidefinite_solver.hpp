#pragma once

#include "fem/solving/linear_solver.hpp"

namespace femish {

/// Solves normal equations, and tells which unknowns they leave open.
///
/// It factorises A + s I, with A scaled to a diagonal of about 1 and s just above rounding error,
/// so that it succeeds even if A is singular. Iterative refinement removes the effect of s.
class SemidefiniteSolver {
 public:
  /// A diagonal entry that is far below its `reference` is weak, and is not scaled up.
  SemidefiniteSolver(CompressedRowMatrix matrix, std::span<const double> reference,
                     const Constraints& constraints);

  /// Those that take part in an eigenvector whose eigenvalue is hardly above s.
  std::vector<Index> undetermined();

  std::vector<double> solve(std::vector<double> load);

 private:
  std::vector<double> scales_;
  CompressedRowMatrix matrix_;
  LinearSolver solver_;
};

}  // namespace femish
