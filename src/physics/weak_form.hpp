#pragma once

#include "physics/constraints.hpp"

namespace femish {

/// An equation's integrals over the elements, at one time. The kernels refer to their arguments.
struct WeakForm {
  ElementKernel stiffness;  ///< K, with the load from within the body
  ElementKernel mass;       ///< what multiplies du/dt, or the acceleration; empty if nothing does
};

// Each is a file in equations/.
WeakForm poisson_form(const Mesh& mesh, const Problem& problem, double time);
WeakForm helmholtz_form(const Mesh& mesh, const Problem& problem, double time);
WeakForm yukawa_form(const Mesh& mesh, const Problem& problem, double time);
WeakForm diffusion_form(const Mesh& mesh, const Problem& problem, double time);
WeakForm elasticity_form(const Mesh& mesh, const Problem& problem, double time);

WeakForm weak_form(const Mesh& mesh, const Problem& problem, double time);

/// K and f, with the boundary terms. A pattern with no rows gives f alone.
LinearSystem assemble_system(const Mesh& mesh, const Problem& problem, const Dofs& dofs,
                             CompressedRowMatrix pattern, double time = 0);

/// Throws for an equation that has none.
CompressedRowMatrix assemble_mass(const Mesh& mesh, const Problem& problem, const Dofs& dofs,
                                  CompressedRowMatrix pattern, double time = 0);

/// Throws unless the entries of assembled equations all are.
void require_finite(std::span<const double> entries);

/// The force or flux that enters through the boundary at each fixed dof: the reaction, with
/// whatever is applied there. It is K u + M du/dt - f over the elements alone. `rates` may be
/// empty. The values at other dofs mean nothing.
Array<double> fixed_dof_forces(const WeakForm& form, const Dofs& dofs,
                               const Constraints& constraints, std::span<const double> values,
                               std::span<const double> rates);

}  // namespace femish
