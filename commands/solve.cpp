#include "model/solve.hpp"
#include "commands/commands.hpp"
#include "model/analysis.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& /*arguments*/) {
  femish::solve(*session.model, session.warnings());
  const Solution& solution = session.model->analysis().solution;
  session.print(" Solved for {} unknown{} with {}\n", solution.unknown_count,
                solution.unknown_count == 1 ? "" : "s", solution.solver);
}

}  // namespace

Command solve() {
  return {.words = "fem solve",
          .summary = "Solve the problem, or an imported matrix",
          .stage = "SOLVE",
          .options = {region_option, class_option},
          .cmiss_options = "in[crement] it[erate] er[ror] st[ep] fr[om] to res[tart]",
          .example = "fem solve",
          .action = run};
}

}  // namespace femish::commands
