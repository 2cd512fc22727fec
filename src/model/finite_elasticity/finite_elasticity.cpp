#include "model/finite_elasticity/finite_elasticity.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/analysis.hpp"
#include "model/demands.hpp"
#include "physics/finite_elasticity/formula_conditions.hpp"
#include "physics/finite_elasticity/point_state.hpp"

namespace femish {
namespace {

// For each dof of one layout, that of another; no_index if it is gone.
std::vector<Index> matching_dofs(const finite::Layout& before, const finite::Layout& after,
                                 const NewOfOld& new_of_old) {
  std::vector<Index> matches(before.size(), no_index);
  before.for_each_nodal(4, [&](NodalParameter parameter, Index dof) {
    parameter.node = new_of_old[parameter.node];
    if (parameter.node != no_index) matches[dof] = after.dof_of(parameter);
  });
  for (const Index element : before.elements()) {
    for (int i = 0; i < std::min(before.auxiliary_count(element), after.auxiliary_count(element));
         ++i)
      matches[before.auxiliary_dof(element, i)] = after.auxiliary_dof(element, i);
  }
  return matches;
}

// `moved` holds what the new dofs take.
template <class Value>
void move_dofs(std::vector<Value>& values, std::span<const Index> matches,
               std::vector<Value> moved) {
  if (values.empty()) return;
  for (std::size_t dof = 0; dof < matches.size(); ++dof) {
    if (matches[dof] != no_index) moved[matches[dof]] = values[dof];
  }
  values = std::move(moved);
}

}  // namespace

finite::Body FiniteElasticity::body(const Mesh& mesh) const {
  if (!material) {
    throw Error("Define a material first")
        .to_fix(
            "fem define material;r;NAME, or: fem define material;c law neo_hookean constants 1");
  }
  return {mesh, formulation, *layout, *material,
          activation && !material->is_passive() ? &*activation : nullptr};
}

bool FiniteElasticity::uses_fields() const {
  return (material && std::ranges::any_of(material->constants, &Coefficient::uses_fields)) ||
         (activation && activation->level.uses_fields());
}

finite::State FiniteElasticity::present_state(const Mesh& mesh) const {
  if (!state.values.empty()) return state;
  return {finite::starting_values(body(mesh)), {std::vector<double>(layout->size())}};
}

finite::Conditions FiniteElasticity::all_conditions(const Mesh& mesh,
                                                    const Problem& problem) const {
  finite::Conditions all = conditions.value_or(finite::Conditions(layout->size()));
  finite::add_formula_conditions(body(mesh), problem, all);
  return all;
}

FiniteElasticity FiniteElasticity::reshaped(const Mesh& before, const Mesh& after,
                                            const NewOfOld& new_of_old) const {
  FiniteElasticity result = *this;
  result.layout = std::make_shared<const finite::Layout>(after, formulation);
  result.has_been_checked = false;
  const auto follow_nodes = [&](Coefficient& coefficient) {
    coefficient.follow_nodes(new_of_old, after.nodes.size());
  };
  if (std::optional<finite::Material>& own = result.material) {
    std::ranges::for_each(own->constants, follow_nodes);
    for (Coefficient* other : {&own->density, &own->slack_stretch, &own->activation_delay})
      follow_nodes(*other);
  }

  const std::vector<Index> matches = matching_dofs(*layout, *result.layout, new_of_old);
  const std::vector<double> zeros(result.layout->size());
  const std::vector<bool> none(zeros.size());
  if (std::optional<finite::Conditions>& own = result.conditions) {
    move_dofs(own->is_prescribed, matches, none);
    move_dofs(own->has_force, matches, none);
    move_dofs(own->increments, matches, zeros);
    move_dofs(own->loads.forces, matches, zeros);
  }
  if (state.values.empty()) return result;

  const std::vector<double> reference = result.layout->reference_values(after);
  move_dofs(result.state.values, matches, reference);
  move_dofs(result.state.residual, matches, zeros);
  move_dofs(result.state.loads.forces, matches, zeros);

  std::vector<double> old_reference = layout->reference_values(before);
  move_dofs(old_reference, matches, reference);
  if (old_reference == reference) return result;
  const auto coordinates =
      std::span(result.state.values).first(result.layout->coordinate_dof_count());
  if (!formulation.is_from_file() && !conditions) {
    result.state = {};
  } else if (std::equal(coordinates.begin(), coordinates.end(), old_reference.begin())) {
    std::copy_n(reference.begin(), coordinates.size(), coordinates.begin());  // it was not deformed
  }
  return result;
}

const FiniteElasticity* finite_problem(const Model& model) { return model.analysis().finite.get(); }

const FiniteElasticity& required_finite_problem(const Model& model, std::string_view purpose) {
  if (const FiniteElasticity* problem = finite_problem(model)) return *problem;
  throw Error(fmt::format("{} needs a finite elasticity problem", purpose))
      .to_fix("first: fem define equation;r;NAME, or fem define equation;c finite_elasticity");
}

FiniteElasticity new_finite_problem(Model& model, finite::Formulation formulation) {
  auto layout = std::make_shared<const finite::Layout>(model.mesh, formulation);
  model.ledger.require(dof_demands(layout->size()));
  return {std::move(formulation), std::move(layout)};
}

void commit(Model& model, FiniteElasticity draft) {
  auto adopted = std::make_shared<const FiniteElasticity>(std::move(draft));
  Analysis& analysis = model.analysis();
  analysis.solution.values.assign(adopted->state.values.begin(), adopted->state.values.end());
  analysis.finite = std::move(adopted);
}

void amend(Model& model, FiniteElasticity draft) {
  const bool was_solved = !draft.state.residual.empty();
  commit(model, std::move(draft));
  model.analysis().solution.is_stale = was_solved;
}

Mesh deformed_mesh(const Model& model) {
  const FiniteElasticity& problem = required_finite_problem(model, "The deformed mesh");
  model.require_solution();
  return finite::deformed_mesh(model.mesh, *problem.layout, problem.state.values);
}

}  // namespace femish
