#pragma once

#include "solvers/direct.hpp"

namespace femish {

/// Solves normal equations, and tells which unknowns they leave open.
///
/// It factorises A + s I, with A scaled to a diagonal of about 1 and s just above rounding error,
/// so that it succeeds even if A is singular. Iterative refinement removes the effect of s.
class SemidefiniteSolver {
 public:
  /// A diagonal entry that is far below its `reference` is weak, and is not scaled up.
  SemidefiniteSolver(CompressedRowMatrix matrix, std::span<const double> reference);

  /// Those that take part in an eigenvector whose eigenvalue is hardly above s.
  std::vector<Index> undetermined() const;

  std::vector<double> solve(std::vector<double> load) const;

 private:
  std::vector<double> scales_;
  DirectSolver factors_;
};

}  // namespace femish
