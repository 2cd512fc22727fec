#include "commands/commands.hpp"
#include "commands/edit_steps.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  session.model->require_nodes();
  if (arguments.text("from") == "solution") {
    throw not_implemented("Updating the geometry from a deformed solution")
        .to_fix("use: fem update geometry from field, or fem change nodes");
  }
  Mesh draft = session.model->mesh;
  const int count = draft.nodes.coordinate_count;
  std::vector<Index> axes = first_indices(count);
  if (arguments.has("to")) {
    axes = not_empty(arguments.integers("to"), arguments.text("to"));
    for (Index& axis : axes) axis = index_from(axis, count, "to");
  }
  const std::vector<Index> nodes = chosen_nodes(draft, arguments, "nodes");
  for (const Index axis : axes) copy_field_to_coordinate(draft, nodes, axis, axis);
  commit_reshaped(session, std::move(draft));
}

}  // namespace

Command update_geometry() {
  return {.words = "fem update geometry",
          .summary = "Copy field variables to the coordinates",
          .stage = "UPGEOM",
          .options =
              {
                  {"f[rom]", Takes::choice, "f[ield]|s[olution]",
                   "the source; only field is available"},
                  {"t[o]", Takes::integers, "J,...", "which coordinates; all by default"},
                  {"n[odes]", Takes::nodes, "LIST", "which; all by default"},
                  regions_option,
              },
          .details = "Coordinate J takes field variable J. Scale factors stay as they are.",
          .example = "fem update geometry from field",
          .action = run};
}

}  // namespace femish::commands
