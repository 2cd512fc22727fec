#include <utility>

#include "commands/commands.hpp"
#include "commands/problem_steps.hpp"
#include "model/finite/finite_elasticity.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& /*arguments*/) {
  Problem draft = session.model->required_problem();
  const bool had_loads = std::exchange(draft.conditions, {}).has_loads();
  amend_problem(session, std::move(draft), Definition::equation, /*changes_equations=*/had_loads);
  if (const FiniteElasticity* problem = finite_problem(*session.model)) {
    FiniteElasticity unloaded = *problem;
    unloaded.conditions.reset();
    amend(*session.model, std::move(unloaded));
  }
}

}  // namespace

Command cancel_initial() {
  return {.words = "fem cancel ini[tial]",
          .summary = "Remove every boundary and initial condition",
          .stage = "CAINIT",
          .options = {region_option, class_option},
          .example = "fem cancel initial",
          .action = run};
}

}  // namespace femish::commands
