#include "commands/commands.hpp"
#include "model/fitting.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& /*arguments*/) {
  session.model->fitting->require_sites();
  session.warn(
      "As in cm, \"fem update xi\" changes nothing\nTo project again: fem define xi;c closest");
}

}  // namespace

Command update_xi() {
  return {
      .words = "fem update xi",
      .summary = "Warn that this does not project the data again",
      .stage = "UPXI",
      .options = {{"i[n]", Takes::elements, "LIST", "no effect"},
                  {"r[egion]", Takes::word, "LIST", "no effect"}},
      .cmiss_options = "p[oints] fa[ces] from_[field] fro[m] to_[field] to e[dge] xi1 xi2 xi3",
      .details = "Old scripts have this command, which does nothing in cm's last release either.",
      .example = "fem update xi",
      .action = run};
}

}  // namespace femish::commands
