#include "physics/fitting/fit_space.hpp"

#include <algorithm>
#include <utility>

#include "basis/polynomials.hpp"
#include "core/marks.hpp"
#include "fem/dofs/version_ties.hpp"

namespace femish {
namespace {

// Ties name coordinates, so each variable of a geometric fit takes the place of its own.
int axis_of(const Fit& fit, const FitProblem& problem, int variable) {
  return fit.kind == DataKind::geometry ? problem[variable].column : variable;
}

std::vector<Variable> variables_by_axis(const Mesh& mesh, const Fit& fit,
                                        const FitProblem& problem) {
  std::vector<Variable> variables(fit.kind == DataKind::geometry ? mesh.nodes.coordinate_count
                                                                 : size_of(problem));
  for (int axis = 0; axis < size_of(variables); ++axis) variables[axis].component = axis;
  for (int i = 0; i < size_of(problem); ++i)
    variables[axis_of(fit, problem, i)] = problem[i].stored;
  return variables;
}

Space stored_space(const Mesh& mesh, std::span<const Variable> variables) {
  std::vector<Field> fields;
  for (const Variable variable : variables) {
    fields.push_back({.in = [](Index) { return Field::Interpolation(); },
                      .versions = &mesh.nodes[variable],
                      .least_slot_count = mesh.nodes[variable].slot_count});
  }
  return {mesh, fields};
}

Stencils stencils_of_parts(const Mesh& mesh, const Fit& fit, const FitProblem& problem,
                           const Space& space) {
  std::vector<std::vector<BasisParameter>> layouts;
  for (const Basis& basis : mesh.bases) layouts.push_back(parameters_of(basis));
  std::map<std::pair<Index, int>, std::vector<int>> present;  // by basis and side
  const auto dofs = std::make_shared<IndexLists>();
  const auto all_factors = std::make_shared<Lists<double>>();
  for (const auto& [element, side] : fit.parts) {
    for (int variable = 0; variable < size_of(problem); ++variable) {
      const Variable stored = problem[variable].stored;
      const Index basis = mesh.elements.basis_for(stored, element);
      std::vector<int>& functions = present[{basis, side}];
      if (functions.empty())
        functions = ShapePolynomials(mesh.bases[basis], Domain(mesh.bases[basis], side)).present();
      const std::span<const Index> nodes = mesh.elements.nodes_for(basis, element);
      const std::span<const Index> versions = mesh.elements[stored].versions[element];
      const std::span<const double> factors = mesh.elements.scale_factors_for(basis, element);
      for (const int function : functions) {
        const BasisParameter& local = layouts[basis][function];
        dofs->items.push_back(
            space.dof_of({nodes[local.node], axis_of(fit, problem, variable),
                          versions.empty() ? 0 : versions[local.node], local.slot}));
        if (!factors.empty()) all_factors->items.push_back(factors[function]);
      }
      dofs->starts.push_back(std::ssize(dofs->items));
      all_factors->starts.push_back(std::ssize(all_factors->items));
    }
  }
  return {space.size(), 1, dofs, all_factors};
}

bool is_fixed(const FitVariable& variable, const NodalParameter& parameter) {
  const auto slots = variable.fixed.find(parameter.node);
  return slots != variable.fixed.end() &&
         std::count(slots->second.begin(), slots->second.end(),
                    parameter.version * FitVariable::most_slots + parameter.slot) > 0;
}

}  // namespace

FitSpace::FitSpace(const Mesh& mesh, const Fit& fit, const FitProblem& problem,
                   const VersionMapping* mapping)
    : variables_(variables_by_axis(mesh, fit, problem)),
      space_(stored_space(mesh, variables_)),
      stencils_(stencils_of_parts(mesh, fit, problem, space_)),
      constraints_(space_.size()) {
  std::vector<const FitVariable*> fitted(variables_.size());  // by axis
  for (int i = 0; i < size_of(problem); ++i)
    fitted[axes_.emplace_back(axis_of(fit, problem, i))] = &problem[i];
  tie_versions(mesh, space_, variables_,
               {.region = fit.region,
                .mapping = mapping,
                .is_always_continuous = !fit.ties_as_cm && fit.kind == DataKind::geometry,
                .unused_version_pins_node = fit.ties_as_cm && fit.kind != DataKind::field},
               constraints_);
  const std::vector<bool> acts = marked(stencils_.points->items, space_.size());
  space_.for_each_nodal(size_of(variables_), [&](const NodalParameter& parameter, Index dof) {
    if (fitted[parameter.axis] == nullptr || is_fixed(*fitted[parameter.axis], parameter) ||
        (fit.ties_as_cm && fit.is_on_faces() && !acts[dof]))
      constraints_.hold(dof);
  });
  constraints_.close(stencils_.points->items);
}

std::vector<Index> FitSpace::parts_with(std::span<const Index> unknowns) const {
  const std::vector<bool> is_wanted = marked(unknowns, constraints_.unknown_count());
  std::vector<Index> parts;
  for (Index cell = 0; cell < stencils_.size(); ++cell) {
    const Index part = cell / size_of(axes_);
    for (const Index dof : stencils_[cell]) {
      if (constraints_.is_fixed(dof) || !is_wanted[constraints_.unknown_at(dof)]) continue;
      if (parts.empty() || parts.back() != part) parts.push_back(part);
    }
  }
  return parts;
}

void FitSpace::add(std::span<const double> update, Nodes& nodes) const {
  std::vector<double> changes(space_.size());
  constraints_.expand(update, changes);
  for (const int axis : axes_) {
    const std::span<double> slots = nodes[variables_[axis]].slots;
    for (std::size_t i = 0; i < slots.size(); ++i) slots[i] += changes[space_.first_dof(axis) + i];
  }
}

}  // namespace femish
