#pragma once

#include "solvers/dense.hpp"
#include "sparse/compressed_row.hpp"

#include <functional>

namespace femish {

/// x from b, in (K - s M) x = b.
using ShiftedSolve = std::function<std::vector<double>(std::span<const double> load)>;

/// The lowest pairs of K x = lambda M x, with x^T M x = 1, by Lanczos's method on (K - s M)^-1 M.
/// The matrices are symmetric and share a pattern, and M is positive definite. Unless K
/// `is_definite`, it may have a null space. Repeated eigenvalues are all found. `invert` is
/// called once, unless the problem is small.
EigenPairs lowest_eigenpairs(const CompressedRowMatrix& stiffness, const CompressedRowMatrix& mass,
                             Index count, bool is_definite,
                             const std::function<ShiftedSolve(double shift)>& invert);

}  // namespace femish
