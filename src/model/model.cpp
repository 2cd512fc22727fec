#include "model/model.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "model/analysis.hpp"
#include "model/demands.hpp"
#include "model/finite_elasticity/finite_elasticity.hpp"
#include "model/fitting.hpp"
#include "model/timing.hpp"

namespace femish {
namespace {

std::string class_words(const Analysis& analysis) {
  return analysis.problem_class == 1 ? "" : fmt::format(" class {}", analysis.problem_class);
}

bool are_same(const std::vector<NodalVariable>& a, const std::vector<NodalVariable>& b) {
  return std::ranges::equal(a, b, {}, &NodalVariable::slots, &NodalVariable::slots);
}

bool are_same(const std::vector<ElementVariable>& a, const std::vector<ElementVariable>& b) {
  return std::ranges::equal(a, b, [](const ElementVariable& first, const ElementVariable& second) {
    return first.bases == second.bases && first.versions.items == second.versions.items &&
           first.constants == second.constants;
  });
}

bool uses_fields(const Analysis& analysis) {
  return (analysis.problem && analysis.problem->uses_fields()) ||
         (analysis.finite && analysis.finite->uses_fields());
}

}  // namespace

Model::Model() : fitting(std::make_unique<Fitting>()), timing(std::make_unique<Timing>()) {
  choose_class(1);
}

Model::~Model() = default;

void Model::choose_class(int problem_class) {
  if (problem_class < 1) {
    throw Error(fmt::format("There is no class {}", problem_class)).to_fix("count classes from 1");
  }
  for (const auto& known : analyses) {
    if (known->problem_class != problem_class || !known->is_default) continue;
    chosen_ = known.get();
    return;
  }
  chosen_ = analyses.emplace_back(std::make_unique<Analysis>()).get();
  chosen_->problem_class = problem_class;
  chosen_->is_default = true;
}

Analysis* Model::find(int region) const {
  for (const auto& known : analyses) {
    if (known->problem_class == chosen_->problem_class && known->problem &&
        known->problem->region == region)
      return known.get();
  }
  return nullptr;
}

bool Model::has_problem_in(int region) const { return find(region) != nullptr; }

void Model::choose_region(int region) {
  if (has_problem_in(region)) {
    chosen_ = find(region);
  } else if (chosen_->problem || region != 0) {
    throw Error(fmt::format("Define an equation in region {} first", Offset{region} + 1))
        .to_fix(fmt::format("fem define equation;c poisson region {}{}", Offset{region} + 1,
                            class_words(*chosen_)));
  }
}

bool Model::is_imported() const { return chosen_->is_imported(); }

void Model::require_nodes() const {
  if (mesh.nodes.size() > 0) return;
  throw Error("Define nodes first").to_fix("fem define mesh;c ..., or fem define nodes;r;NAME");
}

void Model::require_elements() const {
  if (mesh.elements.size() > 0) return;
  throw Error("Define a mesh first")
      .to_fix("fem define mesh;c rectangle size 1,1 cells 10,10, or fem define elements;r;NAME");
}

void Model::require_solution() const {
  if (!chosen_->solution.values.empty()) return;
  throw Error("There is no solution yet").to_fix("first: fem solve" + class_words(*chosen_));
}

const Problem& Model::required_problem() const {
  require_elements();
  if (chosen_->problem) return *chosen_->problem;
  throw Error("Define an equation first")
      .because(has_lost_problems_ ? "The mesh has been replaced or refined, which clears every "
                                    "equation, with its material and conditions."
                                  : "")
      .to_fix("fem define equation;c poisson" + class_words(*chosen_));
}

const Space& Model::space() const {
  required_problem();
  if (chosen_->space) return *chosen_->space;
  throw Error("This command is for linear problems, and finite elasticity is not one")
      .to_fix("name a linear problem's class or region");
}

Discretisation Model::discretisation() const { return {mesh, required_problem(), space()}; }

void Model::replace_mesh(Mesh draft) {
  ledger.require(demands_of(draft));
  mesh = std::move(draft);
  for (const auto& each : analyses) has_lost_problems_ = has_lost_problems_ || each->problem;
  mapping.reset();
  fitting->forget_mesh();

  // Only the reserved arrays and the first class's settings outlive the mesh.
  choose_class(1);
  Analysis& first = *analyses.front();
  first.settings = chosen_->settings;
  first.settings.substructure.clear();
  first.is_default = true;
  first.problem.reset();
  first.space.reset();
  first.finite.reset();
  first.solution = {};
  first.discard_equations();
  chosen_ = &first;
  analyses.resize(1);
}

void Model::reshape_mesh(Mesh draft, const NewOfOld& new_of_old) {
  ledger.require(demands_of(draft));
  std::vector<std::shared_ptr<const Space>> new_space;
  for (const auto& each : analyses)
    new_space.push_back(each->space ? std::make_shared<Space>(draft, *each->problem) : nullptr);
  std::vector<std::shared_ptr<const FiniteElasticity>> new_finite;
  for (const auto& each : analyses) {
    new_finite.push_back(each->finite ? std::make_shared<FiniteElasticity>(
                                            each->finite->reshaped(mesh, draft, new_of_old))
                                      : nullptr);
  }
  if (mapping)
    mapping = std::make_shared<VersionMapping>(following_nodes(*mapping, new_of_old, draft.nodes));

  mesh = std::move(draft);
  fitting->follow_nodes(new_of_old);
  for (std::size_t i = 0; i < analyses.size(); ++i) {
    Analysis& each = *analyses[i];
    each.space = new_space[i];
    each.finite = new_finite[i];
    if (!each.finite || each.finite->state.values.empty()) each.solution = {};
    if (each.finite)
      each.solution.values.assign(each.finite->state.values.begin(),
                                  each.finite->state.values.end());
    each.discard_equations();
    follow(each.settings.substructure, new_of_old);
    if (each.problem) each.problem->follow_nodes(new_of_old, mesh.nodes.size());
  }
}

void Model::annotate_mesh(Mesh draft) {
  ledger.require(demands_of(draft));
  const bool turns_axes = !are_same(mesh.nodes.fibres, draft.nodes.fibres) ||
                          !are_same(mesh.elements.fibres, draft.elements.fibres);
  const bool changes_fields = !are_same(mesh.nodes.fields, draft.nodes.fields) ||
                              !are_same(mesh.elements.fields, draft.elements.fields);
  mesh = std::move(draft);
  for (const auto& each : analyses) {
    const bool is_changed = turns_axes || (changes_fields && uses_fields(*each));
    if (!is_changed || each->equations.origin > Equations::Origin::assembled) continue;
    each->discard_equations();
    each->solution.is_stale = true;
  }
}

void Model::replace_problem(Problem draft, bool becomes_default) {
  const bool has_space = draft.equation->form != nullptr;
  auto new_space =
      has_space ? std::make_shared<const Space>(mesh, draft, Space::MeshLife::stays) : nullptr;
  if (has_space) ledger.require(dof_demands(new_space->size()));

  choose_class(chosen_->problem_class);
  Analysis& usual = *chosen_;
  if (has_problem_in(draft.region)) {
    chosen_ = find(draft.region);
  } else if (usual.problem) {
    chosen_ = analyses.emplace_back(std::make_unique<Analysis>()).get();
    chosen_->problem_class = usual.problem_class;
    chosen_->settings = usual.settings;
  }
  if (becomes_default || !usual.problem || draft.region < usual.problem->region) {
    usual.is_default = false;
    chosen_->is_default = true;
  }
  has_lost_problems_ = false;
  chosen_->problem = std::move(draft);
  chosen_->space = std::move(new_space);
  chosen_->finite.reset();
  chosen_->solution = {};
  chosen_->discard_equations();
}

void Model::amend_problem(Problem draft, bool changes_equations) {
  chosen_->problem = std::move(draft);
  chosen_->solution.is_stale = true;
  if (changes_equations || is_imported()) chosen_->discard_equations();
}

}  // namespace femish
