#include "model/finite_elasticity/definitions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text/text.hpp"
#include "physics/finite_elasticity/face_pressures.hpp"
#include "physics/finite_elasticity/point_state.hpp"

namespace femish {
namespace {

using Kind = finite::Formulation::Kind;
using Start = finite::InitialAnswers::Start;

finite::Law law_named(const std::string& name) {
  std::vector<std::string> names;
  for (const finite::Law& law : finite::named_laws()) {
    if (same_ignoring_case(law.name, name)) return law;
    names.push_back(law.name);
  }
  throw Error(fmt::format("There is no law \"{}\"", excerpt(name)))
      .to_fix("use one of: " + joined(names, ", "));
}

void refuse_linear_tetrahedra(const Mesh& mesh, const finite::Layout& layout) {
  for (const Index element : layout.elements()) {
    const Basis& basis = mesh.basis_of(element);
    if (basis.simplex_dimension < 3 || basis.steps[0] > 1) continue;
    throw Error("Linear tetrahedra lock if the material is incompressible")
        .to_fix("use tet10 elements, which Gmsh makes with -order 2; or a compressible law");
  }
}

void assign(const Mesh& mesh, const Expression& value, std::span<const Index> elements,
            Coefficient& coefficient) {
  if (value.varies_in_time()) {
    throw Error("Finite elasticity is static, so its material cannot depend on t")
        .to_fix("change it between one fem solve and the next");
  }
  if (elements.empty()) {
    coefficient = Coefficient(value);
  } else {
    coefficient.make_room(mesh.elements.size());
    coefficient.set(value, elements);
  }
}

}  // namespace

void choose_law(Model& model, const std::string& name, bool is_for_part, FiniteElasticity& draft) {
  finite::Law law = law_named(name);
  if (is_for_part) {
    if (draft.material && draft.material->law.name == law.name) return;
    throw Error("A region has one law, though its constants may vary")
        .to_fix("first give the law and its constants without \"elements\"");
  }
  if (law.is_compressible == (draft.formulation.kind == Kind::incompressible)) {
    if (draft.formulation.is_from_file() || draft.conditions) {
      throw Error(fmt::format("The law {} is {}compressible, unlike the problem that was read",
                              law.name, law.is_compressible ? "" : "in"))
          .to_fix("choose another, or start again with: fem define equation;c finite_elasticity");
    }
    draft.formulation.kind = law.is_compressible ? Kind::compressible : Kind::incompressible;
    draft.layout = new_finite_problem(model, draft.formulation).layout;
    draft.state = {};
  }
  if (!law.is_compressible) refuse_linear_tetrahedra(model.mesh, *draft.layout);
  draft.material = finite::Material{std::move(law)};
}

void set_constants(const Mesh& mesh, const std::vector<Expression>& values,
                   std::span<const Index> elements, FiniteElasticity& draft) {
  const finite::Law& law = draft.body(mesh).material.law;
  if (values.size() != law.parameters.size()) {
    throw Error(fmt::format("The law {} takes {}, not {}", law.name,
                            counted(law.parameters.size(), "constant"), values.size()))
        .because(fmt::format("In order: {}.", joined(law.parameters, ", ")))
        .to_fix("list them after \"constants\", with commas between");
  }
  for (std::size_t i = 0; i < values.size(); ++i) {
    const bool is_ratio = law.parameters[i] == "nu";
    if (!values[i].is_constant() || !(is_ratio || (i == 0 && law.first_constant_scales))) continue;
    if (values[i]({}) > 0 && (!is_ratio || values[i]({}) < 0.5)) continue;
    throw Error(fmt::format("The constant {} of {} cannot be {}", law.parameters[i], law.name,
                            values[i].text()))
        .to_fix(is_ratio ? "give one between 0 and 0.5" : "give one above 0");
  }
  draft.material->constants.resize(values.size());
  for (std::size_t i = 0; i < values.size(); ++i)
    assign(mesh, values[i], elements, draft.material->constants[i]);
}

// With beta = 1, cm's T (1 + beta (lambda - 1)) / lambda is T itself.
void set_active_stress(const Mesh& mesh, const Expression& value, std::span<const Index> elements,
                       FiniteElasticity& draft) {
  if (value.is_constant() && value({}) < 0)
    throw Error("An active stress cannot be negative").to_fix("fibres only pull: give 0 or more");
  const auto kind = finite::Activation::Kind::tension;
  if (!draft.activation || draft.activation->kind != kind || draft.activation->slope != 1)
    draft.activation = finite::Activation{.kind = kind, .slope = 1};
  draft.activation->follows_load = !draft.conditions;
  assign(mesh, value, elements, draft.activation->level);
  if (draft.material && draft.material->is_passive())
    draft.material->axes = finite::Material::Axes::active_fibres;
}

void set_bulk_penalty(const Mesh& mesh, double penalty, FiniteElasticity& draft) {
  if (draft.body(mesh).material.law.is_compressible || penalty < 0) {
    throw Error("A bulk penalty is a stiffness of 0 or more, for an incompressible law")
        .to_fix("try ten times the greatest pressure, or leave it out");
  }
  draft.material->bulk_penalty = penalty;
}

finite::InitialAnswers present_answers(const Mesh& mesh, const Problem& problem,
                                       const FiniteElasticity& own) {
  finite::State state = own.present_state(mesh);
  return {Start::given, own.all_conditions(mesh, problem), std::move(state.values),
          std::move(state.loads.forces)};
}

finite::InitialAnswers blank_answers(const Mesh& mesh, const FiniteElasticity& own,
                                     bool keeps_prescriptions) {
  const finite::Layout& layout = own.body(mesh).layout;
  finite::Conditions conditions(layout.size());
  if (keeps_prescriptions && own.conditions) conditions = *own.conditions;
  conditions.loads.gravity = {};
  return {Start::undeformed, std::move(conditions), layout.reference_values(mesh),
          std::vector<double>(layout.size())};
}

void adopt_answers(const Mesh& mesh, finite::InitialAnswers answers, FiniteElasticity& draft) {
  finite::State& state = draft.state;
  if (answers.start == Start::given) {
    state = {std::move(answers.values), {std::move(answers.forces)}};
  } else {
    if (answers.start == Start::undeformed) state = {};
    state = draft.present_state(mesh);
  }
  state.loads.gravity = {};
  state.loads.pressures =
      finite::xi3_face_pressures(draft.body(mesh), answers.conditions, state.values);
  draft.conditions = std::move(answers.conditions);
  if (draft.activation) draft.activation->follows_load = false;
}

}  // namespace femish
