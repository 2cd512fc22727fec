#include "commands/commands.hpp"
#include "model/reservation.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& /*arguments*/) {
  session.model = empty_model(session.model->ledger, session.model->ledger.limits());
}

}  // namespace

Command reallocate() {
  return {.words = "fem reallocate",
          .summary = "Erase the model, keeping the parameters",
          .stage = "REALLOCATE",
          .example = "fem reallocate",
          .action = run};
}

}  // namespace femish::commands
