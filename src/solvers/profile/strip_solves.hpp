#pragma once

#include <span>

#include "solvers/profile/strip_layout.hpp"

namespace femish::profile {

// Both take the entries s_ij of a strip that lie left of the diagonal and of the column `end`.

/// x_i -= s_ij x_j, for j ascending: a strip's share of solving L z = b.
void substitute_forward(const StripLayout& layout, Index strip, const double* values, Index end,
                        std::span<double> x);

/// x_j -= s_ij x_i, for j descending: a strip's share of solving U x = z, where it holds U^T.
void substitute_backward(const StripLayout& layout, Index strip, const double* values, Index end,
                         std::span<double> x);

}  // namespace femish::profile
