#pragma once

#include "physics/assembly.hpp"
#include "sparse/block_matrix.hpp"

namespace femish {

/// Adds the conditions that are not fixed values: nodal loads, and the integrals over faces of
/// N_i q, N_i t, -N_i p n and N_i h (ambient - u). A system with no matrix gets the load alone.
void add_boundary_terms(const Mesh& mesh, const Problem& problem, const Dofs& dofs, double time,
                        LinearSystem& system);

/// Their part of a matrix in blocks.
void add_boundary_terms(const Mesh& mesh, const Problem& problem, const Dofs& dofs, double time,
                        BlockMatrix& matrix);

/// The force or flux that those conditions apply at each dof, given the solution.
Array<double> applied_forces(const Mesh& mesh, const Problem& problem, const Dofs& dofs,
                             std::span<const double> values, double time);

}  // namespace femish
