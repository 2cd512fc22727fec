#include "commands/commands.hpp"
#include "model/fitting.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& /*arguments*/) {
  session.model->fitting->data = {};
  session.model->fitting->forget_sites();
}

}  // namespace

Command cancel_data() {
  return {.words = "fem cancel data",
          .summary = "Remove the data points and their xi",
          .stage = "CADATA",
          .own_modes = "_",
          .example = "fem cancel data",
          .action = run};
}

}  // namespace femish::commands
