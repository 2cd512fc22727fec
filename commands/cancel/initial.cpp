#include "commands/commands.hpp"

#include "commands/families/family.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  family_of(*session.model).cancel_initial(session, arguments);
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
