#include "commands/commands.hpp"
#include "model/analysis.hpp"
#include "model/equations.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& /*arguments*/) {
  reassemble_equations(*session.model, session.warnings());
  const Equations& equations = session.model->analysis().equations;
  session.print(" Assembled GK: {} rows, {} entries\n", equations.order(),
                equations.stiffness.entry_count());
}

}  // namespace

Command assemble() {
  return {.words = "fem as[semble]",
          .summary = "Build the matrix GK and the load GR",
          .stage = "ASSEMBLE",
          .options = {region_option, class_option},
          .details =
              "They cover every dof, fixed or not. Commands that need them build them when they "
              "are missing or stale.",
          .example = "fem assemble",
          .action = run};
}

}  // namespace femish::commands
