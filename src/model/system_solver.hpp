#pragma once

#include "model/analysis.hpp"

namespace femish {

/// Readies the method in force for many loads on one matrix. Each solve notes its solver,
/// iterations and residual in `record`.
PreparedSolver prepare_solver(CompressedRowMatrix matrix, const SolveSettings& settings,
                              bool is_definite, Solution& record);

/// Throws unless conjugate gradients can take the matrix.
void require_symmetric(const CompressedRowMatrix& matrix);

}  // namespace femish
