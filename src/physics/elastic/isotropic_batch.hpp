#pragma once

#include "fem/problem/equation.hpp"

namespace femish {

/// The elastic stiffness of eight elements at once; empty for a problem that it does not cover.
BatchKernel batched_isotropic_kernel(const Discretisation& on);

}  // namespace femish
