#pragma once

#include "model/analysis.hpp"

namespace femish {

/// Readies a method for any number of loads on one matrix, to which it refers. Each solve adds its
/// iterations to `record`, which keeps the solver's name and the worst residual.
PreparedSolver prepare_solver(const StoredMatrix& matrix, Method method,
                              const SolveSettings& settings, Solution& record);

/// Throws if the recorded residual shows a singular matrix, and warns if it misses the tolerance.
void check_residual(const Solution& record, Method method, const SolveSettings& settings,
                    const Warn& warn);

}  // namespace femish
