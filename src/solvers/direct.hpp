#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "sparse/compressed_row.hpp"

namespace femish {

struct DirectSolution {
  std::vector<double> values;
  std::string_view library;  ///< "CHOLMOD" or "UMFPACK"
};

/// Solves A x = b by Cholesky factorisation if A is symmetric and positive definite, and otherwise
/// by LU factorisation with pivoting. Either orders the equations itself. Throws if A is singular.
DirectSolution solve_directly(const CompressedRowMatrix& matrix, std::span<const double> load);

/// |b - A x| / |b| in the 2-norm; 0 for a zero load.
double relative_residual(const CompressedRowMatrix& matrix, std::span<const double> load,
                         std::span<const double> solution);

}  // namespace femish
