#include "commands/commands.hpp"
#include "model/reservation.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const bool grows = arguments.text("POLICY") == "grow";
  if (!grows) reserve_arrays(*session.model);
  session.model->ledger.set_growing(grows);
}

}  // namespace

Command set_capacity() {
  return {.words = "set c[apacity]",
          .summary = "Choose whether the parameters limit the model",
          .stage = "SETCAP",
          .options = {{"POLICY", Takes::choice, "g[row]|f[ixed]",
                       "grow raises parameters as needed; fixed, the default, does not"}},
          .details = "The choice lasts when parameters are read.",
          .example = "set capacity grow",
          .action = run};
}

}  // namespace femish::commands
