#include "commands/commands.hpp"
#include "commands/problem_steps.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& /*arguments*/) {
  Problem draft = session.model->required_problem();
  const bool had_fluxes = !draft.fluxes.empty();
  draft.fixed_values.clear();
  draft.fluxes.clear();
  amend_problem(session, std::move(draft), /*changes_equations=*/had_fluxes);
}

}  // namespace

Command cancel_initial() {
  return {.words = "fem cancel ini[tial]",
          .summary = "Remove every boundary condition",
          .stage = "CAINIT",
          .example = "fem cancel initial",
          .action = run};
}

}  // namespace femish::commands
