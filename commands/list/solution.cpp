#include "commands/commands.hpp"
#include "commands/problem_steps.hpp"
#include "model/analysis.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  session.model->require_solution();
  warn_if_stale(session);
  const Solution& solution = session.model->analysis().solution;
  session.list(arguments, [&](const TextSink& sink) {
    sink(listed("dofs", solution.values.size()) + listed("min u", solution.least) +
         listed("max u", solution.greatest) + listed("iterations", solution.iterations) +
         listed("residual", solution.residual));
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
              "unknowns; a direct solve takes 0 iterations.",
          .example = "fem list solution",
          .action = run};
}

}  // namespace femish::commands
