#pragma once

#include <limits>

namespace femish {

inline constexpr double epsilon = std::numeric_limits<double>::epsilon();

// When an iteration that rounding has stalled may count as converged.

/// A backward error this small is rounding.
inline constexpr double rounding_level = 4 * epsilon;

/// Above this residual, a tiny backward error only shows that A is singular to working precision.
inline constexpr double worst_useful_residual = 1e-3;

}  // namespace femish
