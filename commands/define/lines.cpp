#include "commands/commands.hpp"
#include "commands/edit_steps.hpp"
#include "commands/ip_exchange.hpp"
#include "formats/ip/geometry_files.hpp"
#include "mesh/scale_factors.hpp"

namespace femish::commands {
namespace {

void adopt(Session& session, Mesh draft) {
  update_scale_factors(draft);
  commit_reshaped(session, std::move(draft));
}

void run(Session& session, const Arguments& arguments) {
  session.model->require_elements();
  Mesh draft = session.model->mesh;
  chosen_regions(draft, arguments);
  if (arguments.mode() == 'c') return adopt(session, std::move(draft));
  if (arguments.has("mapping") && !draft.regions.front().maps_lines) {
    throw Error("The coordinates do not allow lines to be mapped")
        .to_fix("answer Y to \"in lines\" in the .ipcoor");
  }
  if (arguments.has("mapping") && arguments.mode() != 'w') draft.mapped_lines.clear();
  const auto format = arguments.has("mapping") ? line_mappings_dialogue : lines_dialogue;
  exchange(
      session, arguments, lines_format,
      [&](Dialogue& dialogue) { in_stage("IPLINE", [&] { format(dialogue, draft); }); },
      [&] { adopt(session, std::move(draft)); });
}

}  // namespace

Command define_lines() {
  return {.words = "fem define lines",
          .summary = "Read, write or calculate the scale factors",
          .stage = "DELINE",
          .modes = "cdlprw",
          .file = data_file("ipline"),
          .options =
              {
                  {"m[apping]", Takes::nothing, "", "the file says which lines are others reversed",
                   "dlprw"},
                  regions_option,
              },
          .details =
              "The file holds the factors of the bases that read them in, over all regions. The "
              "other bases' are calculated afresh.",
          .example = "fem define lines;c",
          .action = run};
}

}  // namespace femish::commands
