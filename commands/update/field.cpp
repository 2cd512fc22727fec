#include "commands/commands.hpp"
#include "commands/mesh_steps.hpp"
#include "mesh/variable_copy.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  model.require_nodes();
  if (arguments.text("from") == "solution")
    throw not_implemented("Updating a field from a solution");
  Mesh draft = model.mesh;
  const std::vector<Index> nodes = chosen_nodes(draft, arguments, "nodes");
  const std::vector<Index> elements = chosen_elements(draft, arguments, "elements");
  for (int axis = 0; axis < draft.nodes.coordinate_count; ++axis)
    copy_variable(draft, Variable::coordinate(axis), {Variable::Kind::field, axis}, nodes,
                  elements);
  model.annotate_mesh(std::move(draft));
}

}  // namespace

Command update_field() {
  return {.words = "fem update field",
          .summary = "Copy the coordinates to the field variables",
          .stage = "UPFIEL",
          .options =
              {
                  {"f[rom]", Takes::choice, "g[eometry]|s[olution]",
                   "the source; only geometry is available"},
                  regions_option,
              },
          .details = "Where there is no field yet, it takes the geometry's bases and versions.",
          .example = "fem update field from geometry",
          .action = run};
}

}  // namespace femish::commands
