#include <utility>

#include "commands/chosen_problems.hpp"
#include "commands/define/material_options.hpp"
#include "commands/families/family.hpp"
#include "commands/families/finite_points.hpp"
#include "commands/families/solve_file.hpp"
#include "commands/option_checks.hpp"
#include "formats/ip/problems/problem_files.hpp"
#include "formats/stress_listing.hpp"
#include "model/results/field_results.hpp"

namespace femish::commands {
namespace {

void define_coefficients(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  refuse_options(arguments, "law constants active_stress bulk_penalty", "a linear equation");
  if (arguments.mode() != 'c') {
    return exchange_problems(session, arguments, material_format, Definition::material,
                             [&](Dialogue& dialogue, Problem& draft) {
                               in_stage("IPMATE",
                                        [&] { material_dialogue(dialogue, model.mesh, draft); });
                             });
  }

  // With no draft of each problem, since copies would make N commands cost N^2.
  std::vector<MaterialEdit> edits;
  for_each_problem(model, arguments, [&] {
    model.required_problem().require_before(Definition::material);
    edits.push_back(material_edit(model.mesh, arguments, *model.analysis().problem));
  });
  auto edit = edits.begin();
  for_each_problem(model, arguments, [&] {
    std::move(*edit++).commit();
    amend_problem(session, std::move(*model.analysis().problem), Definition::material,
                  /*changes_equations=*/true);
  });
}

void exchange_conditions(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  if (arguments.has("nofix")) throw not_implemented("\"nofix\" in a linear problem", "option");
  exchange_problems(session, arguments, initial_format, Definition::initial,
                    [&](Dialogue& dialogue, Problem& draft) {
                      in_stage("IPINIT", [&] {
                        initial_dialogue(dialogue, model.mesh, model.space(),
                                         model.analysis().solution.values, draft);
                      });
                    });
}

void clear_conditions(Session& session, const Arguments& /*arguments*/) {
  Problem draft = session.model->required_problem();
  const bool had_loads = std::exchange(draft.conditions, {}).has_loads();
  amend_problem(session, std::move(draft), Definition::equation, /*changes_equations=*/had_loads);
}

void list_linear_stress(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  const bool is_strain = arguments.command().stage == "LISTRA";
  for (const Option& option : finite_point_options(is_strain))
    refuse_options(arguments, option.name(), "a linear equation");
  if (!model.required_problem().moves_body() || model.required_problem().is_vibration()) {
    throw Error(fmt::format("The equation {} has no stress or strain",
                            model.required_problem().equation->name()))
        .to_fix("first: fem define equation;c elasticity");
  }
  const SolvedState state = solved_state(model);
  warn_if_stale(session);
  const std::vector<Index> elements = problem_elements(model, arguments);
  session.list(arguments, [&](const TextSink& sink) {
    list_stresses(sink, state, model.analysis().problem_class, elements, arguments.has("full"));
  });
}

void list_coefficients(const TextSink& sink, const Model& model) {
  const Problem& problem = model.required_problem();
  for (int variable = 0; variable < size_of(problem.materials); ++variable) {
    if (problem.materials.size() > 1) sink(listed("variable", variable + 1));
    for (const Property* property : problem.equation->properties) {
      if (property->applies_to != nullptr && !property->applies_to(problem)) continue;
      std::vector<std::string> components;
      for (const Coefficient& component : problem.materials[variable][*property])
        components.push_back(component.description());
      if (!components.empty()) sink(listed(property->name(), joined(components, ", ")));
    }
  }
}

void list_at_nodes(const TextSink& sink, const Problem& problem, std::string_view name,
                   const std::vector<NodeCondition>& conditions) {
  for (const NodeCondition& condition : conditions) {
    sink(listed(
        problem.moves_body() ? fmt::format("{} {}", name, "xyz"[condition.component])
                             : std::string(name),
        fmt::format("{} at {}", condition.value.text(), counted(condition.nodes.size(), "node"))));
  }
}

void list_conditions(const TextSink& sink, const Model& model) {
  const Problem& problem = model.required_problem();
  const Conditions& conditions = problem.conditions;
  const auto count = [&](std::string_view name, const std::vector<NodalEntry>& entries) {
    if (!entries.empty()) sink(listed(fmt::format("{} from the file", name), entries.size()));
  };
  count("fixed values", conditions.fixed_entries);
  count("loads", conditions.load_entries);
  count("proportional fluxes", conditions.feedback_entries);
  count("starting values", conditions.start_entries);
  list_at_nodes(sink, problem, "fix", conditions.fixed);
  list_at_nodes(sink, problem, "force", conditions.forces);
  list_at_nodes(sink, problem, "start", conditions.start);
  for (const FaceCondition& condition : conditions.on_faces) {
    std::vector<std::string> values;
    for (const Expression& value : condition.values) values.push_back(value.text());
    sink(listed(
        condition.law->name(),
        fmt::format("{} on {}", joined(values, condition.law->takes_ambient ? " ambient " : ", "),
                    counted(condition.faces.size(), "face"))));
  }
}

}  // namespace

const Family field_family{.define_material = define_coefficients,
                          .exchange_initial = exchange_conditions,
                          .exchange_solve = exchange_solve_file,
                          .cancel_initial = clear_conditions,
                          .list_stress = list_linear_stress,
                          .list_material = list_coefficients,
                          .list_initial = list_conditions};

const Family& family_of(const Model& model) {
  return model.analysis().finite ? finite_family : field_family;
}

const Family& family_of(Model& model, const Arguments& arguments) {
  const Family* family = nullptr;
  bool is_shared = true;
  for_each_problem(model, arguments, [&] {
    is_shared = is_shared && (family == nullptr || family == &family_of(model));
    family = &family_of(model);
  });
  if (is_shared) return *family;
  throw Error("Only some of these regions have finite elasticity")
      .to_fix("give them a command of their own");
}

}  // namespace femish::commands
