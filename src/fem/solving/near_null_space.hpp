#pragma once

#include "fem/problem/equation.hpp"
#include "solvers/multigrid/near_null_space.hpp"

namespace femish {

/// A constant in each component, and for a solid its rotations.
NearNullSpace near_null_space(const Discretisation& on);

}  // namespace femish
