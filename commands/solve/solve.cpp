#include "commands/chosen_problems.hpp"
#include "commands/solve/procedure.hpp"
#include "model/results/mesh_fitness.hpp"

namespace femish::commands {
namespace {

const Procedure& procedure_for(const Problem* problem, const Arguments& arguments) {
  const Procedure* chosen = &*std::ranges::find(declared_procedures(), nullptr, &Procedure::suits);
  for (const Procedure& procedure : declared_procedures()) {
    if (problem == nullptr || procedure.suits == nullptr || !procedure.suits(*problem)) continue;
    if (procedure.asked_by.empty()) {
      chosen = &procedure;
    } else if (arguments.has(procedure.asked_by)) {
      return procedure;
    }
  }
  return *chosen;
}

void solve_chosen(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  const Problem* problem = model.is_imported() ? nullptr : &model.required_problem();
  if (problem != nullptr) problem->require_before(Definition::solution);

  const Procedure& chosen = procedure_for(problem, arguments);
  for (const Procedure& other : declared_procedures()) {
    for (const Option& option : other.options) {
      if (&other != &chosen && arguments.has(option.name()))
        warn_of_no_effect(session, option.name(), other.otherwise);
    }
  }
  if (problem == nullptr) return chosen.solve(session, arguments);

  check_material_axes(model, session.warnings());
  warn_of_left_out_elements(model.mesh, *problem, session.warnings());
  chosen.solve(session, arguments);
  check_locking(model, session.warnings());
}

void run(Session& session, const Arguments& arguments) {
  for_each_problem(*session.model, arguments, [&] { solve_chosen(session, arguments); });
}

}  // namespace

Command solve() {
  std::vector<Option> options{problem_regions_option, class_option};
  for (const Procedure& procedure : declared_procedures())
    std::ranges::copy(procedure.options, std::back_inserter(options));
  return {.words = "fem solve",
          .summary = "Solve the problem, or an imported matrix",
          .stage = "SOLVE",
          .options = options,
          .cmiss_options = "co[upled]",
          .results = "CONVERGED=0 CONVERGENCE_RATIO CONVERGENCE_ITERATIONS",
          .details =
              "Several regions are solved one after another. Times that are not given come from "
              "fem define solve.",
          .example = "fem solve",
          .action = run};
}

}  // namespace femish::commands
