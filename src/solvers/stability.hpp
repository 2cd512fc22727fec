#pragma once

#include "solvers/tangent_solver.hpp"

namespace femish {

/// Whether some motion that keeps the constraints has a negative stiffness: whether the real part
/// of some lambda in K x = lambda M x is negative, where M is the size of K's diagonal. The
/// multipliers of the constraints are the last unknowns of `tangent`, whose factors are given.
bool has_unstable_mode(const CompressedRowMatrix& tangent, const TangentSolver& factors,
                       Index first_multiplier);

}  // namespace femish
