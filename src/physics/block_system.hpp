#pragma once

#include "physics/batch_assembly.hpp"
#include "solvers/multigrid/near_null_space.hpp"

namespace femish {

// The stiffness of an equation for eight elements at once, beside its general form in equations/.
// Each is empty for a problem that it does not cover.
BatchKernel batched_poisson(const Mesh& mesh, const Problem& problem, double time);
BatchKernel batched_elasticity(const Mesh& mesh, const Problem& problem, double time);

/// Fills in K and f, with the boundary terms, given K's pattern. The solution must have the
/// geometry's basis. `check_elements` is called unless all are plainly sound.
void assemble_system(const Mesh& mesh, const Problem& problem, const Dofs& dofs,
                     BlockSystem& system, const std::function<void()>& check_elements,
                     const Progress& progress);

/// Constants, and for a solid its rotations.
NearNullSpace near_null_space(const Mesh& mesh, const Problem& problem, const Dofs& dofs);

}  // namespace femish
