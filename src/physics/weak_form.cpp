#include "physics/weak_form.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/error.hpp"
#include "physics/boundary_terms.hpp"

namespace femish {
namespace {

bool has_fixed_dof(const Dofs& dofs, const Constraints& constraints, Index element) {
  const int width = dofs.component_count();
  for (const Index parameter : dofs.of_elements()[element]) {
    for (int component = 0; component < width; ++component) {
      if (constraints.unknown_at(parameter * width + component) == no_index) return true;
    }
  }
  return false;
}

// The kernel's A u - f, in the place of a load, in the elements that have a fixed dof.
ElementKernel residual_kernel(const Dofs& dofs, const Constraints& constraints,
                              ElementKernel kernel, std::span<const double> values) {
  return [&dofs, &constraints, values, kernel = std::move(kernel), matrix = std::vector<double>(),
          local = std::vector<double>()](Index element, std::span<double> /*matrix*/,
                                         std::span<double> load) mutable {
    if (!has_fixed_dof(dofs, constraints, element)) return;
    matrix.assign(load.size() * load.size(), 0);
    kernel(element, matrix, load);
    dofs.gather(element, values, dofs.component_count(), local);
    for (std::size_t i = 0; i < load.size(); ++i)
      load[i] = std::inner_product(local.begin(), local.end(), &matrix[i * load.size()], -load[i]);
  };
}

}  // namespace

WeakForm weak_form(const Mesh& mesh, const Problem& problem, double time) {
  switch (problem.equation) {
    case Equation::laplace:
    case Equation::poisson:
      return poisson_form(mesh, problem, time);
    case Equation::helmholtz:
      return helmholtz_form(mesh, problem, time);
    case Equation::yukawa:
      return yukawa_form(mesh, problem, time);
    case Equation::diffusion:
      return diffusion_form(mesh, problem, time);
    case Equation::elasticity:
    case Equation::modal:
      return elasticity_form(mesh, problem, time);
    case Equation::finite_elasticity:
      break;
  }
  throw Error("Finite elasticity has no one matrix: each Newton iteration forms its own")
      .to_fix("use this command on a linear problem");
}

LinearSystem assemble_system(const Mesh& mesh, const Problem& problem, const Dofs& dofs,
                             CompressedRowMatrix pattern, double time) {
  LinearSystem system =
      assemble(dofs, std::move(pattern), weak_form(mesh, problem, time).stiffness);
  add_boundary_terms(mesh, problem, dofs, time, system);
  require_finite(system.matrix.values);
  require_finite(system.load);
  return system;
}

CompressedRowMatrix assemble_mass(const Mesh& mesh, const Problem& problem, const Dofs& dofs,
                                  CompressedRowMatrix pattern, double time) {
  const ElementKernel kernel = weak_form(mesh, problem, time).mass;
  if (!kernel) {
    throw Error("A static problem has no matrix GM")
        .to_fix("it belongs to diffusion, elasticity and modal problems");
  }
  CompressedRowMatrix mass = assemble(dofs, std::move(pattern), kernel).matrix;
  require_finite(mass.values);
  return mass;
}

void require_finite(std::span<const double> entries) {
  if (std::ranges::all_of(entries, [](double value) { return std::isfinite(value); })) return;
  throw Error("The assembled equations are not finite")
      .to_fix("choose units that bring the coefficients and coordinates nearer to 1");
}

Array<double> fixed_dof_forces(const WeakForm& form, const Dofs& dofs,
                               const Constraints& constraints, std::span<const double> values,
                               std::span<const double> rates) {
  const auto residual = [&](const ElementKernel& kernel, std::span<const double> state) {
    return assemble(dofs, {}, residual_kernel(dofs, constraints, kernel, state)).load;
  };
  Array<double> forces = residual(form.stiffness, values);
  if (rates.empty()) return forces;
  const Array<double> stored = residual(form.mass, rates);
  std::transform(forces.begin(), forces.end(), stored.begin(), forces.begin(), std::plus<>());
  return forces;
}

}  // namespace femish
