#include "commands/chosen_problems.hpp"
#include "commands/commands.hpp"
#include "commands/list/summaries.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  model.require_solution();
  warn_if_stale(session);
  const Solution& solution = model.analysis().solution;
  const Offset dof_count = std::ssize(solution.values);
  session.list(arguments, [&](const TextSink& sink) {
    sink(solution.modes.empty()
             ? solution_listing(model, dof_count, results_of(model).ranges(model))
             : listed("dofs", dof_count) + listed("modes", solution.modes.size()));
  });
}

}  // namespace

Command list_solution() {
  return {.words = "fem list solu[tion]",
          .summary = "Sum up the last solution",
          .stage = "LISOLU",
          .file = listing_file("opsolu"),
          .options = {region_option, class_option},
          .details =
              "dofs counts the fixed ones too. The residual is relative to the load, over the "
              "unknowns, and is the largest of any time step; a direct solve takes 0 iterations.",
          .example = "fem list solution",
          .action = run};
}

}  // namespace femish::commands
