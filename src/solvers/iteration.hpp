#pragma once

#include <functional>
#include <span>

namespace femish {

struct IterationResult {
  int iterations = 0;
  /// |b - A x| / |b| in the 2-norm, computed afresh from x; 0 for a zero load. If some rows are far
  /// stiffer than others, it is judged as residual.hpp says.
  double residual = 0;
  /// The residual is above the tolerance, but x solves a system within rounding of the given one.
  bool limited_by_rounding = false;
};

/// Solves A x = b from x = 0, until the residual is at most `tolerance`. It holds its
/// preconditioner, and refers to A. If it throws, `solution` is as it was.
using Iteration = std::function<IterationResult(std::span<const double> load,
                                                std::span<double> solution, double tolerance)>;

}  // namespace femish
