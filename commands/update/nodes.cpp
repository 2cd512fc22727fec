#include "commands/commands.hpp"
#include "commands/edit_steps.hpp"
#include "mesh/nodal_derivatives.hpp"

namespace femish::commands {
namespace {

void update_derivatives(Mesh& mesh, std::span<const Index> nodes, const Arguments& arguments) {
  refuse_options(arguments, "add_linear in", "derivative");
  const int direction = index_from(arguments.integer("derivative"), 3, "derivative");
  if (!arguments.has("linear") && has_derivatives(mesh, nodes, direction)) {
    throw not_implemented("Rescaling derivatives that are not 0 towards arc length")
        .to_fix("add the option linear, or use: fem update scale_factors normalise");
  }
  estimate_derivatives(mesh, nodes, {direction, arguments.has("versions"), arguments.has("wrt")});
}

void update_from_field(Mesh& mesh, std::span<const Index> nodes, const Arguments& arguments) {
  if (arguments.has("linear") || arguments.has("versions") || arguments.has("wrt"))
    arguments.require("derivative");
  const bool adds = arguments.has("add_linear");
  const int count = mesh.nodes.coordinate_count;
  if (arguments.has("in")) {
    const int axis = index_from(arguments.integer("in"), count, "in");
    return copy_field_to_coordinate(mesh, nodes, 0, axis, adds);
  }
  for (int axis = 0; axis < count; ++axis) copy_field_to_coordinate(mesh, nodes, axis, axis, adds);
}

void run(Session& session, const Arguments& arguments) {
  session.model->require_nodes();
  if (arguments.has("derivative")) session.model->require_elements();
  Mesh draft = session.model->mesh;
  const std::vector<Index> nodes = chosen_nodes(draft, arguments, "nodes");
  (arguments.has("derivative") ? update_derivatives : update_from_field)(draft, nodes, arguments);
  commit_reshaped(session, std::move(draft));
}

}  // namespace

Command update_nodes() {
  return {.words = "fem update nodes",
          .summary = "Copy the field variables to the coordinates, or estimate derivatives",
          .stage = "UPNODE",
          .options =
              {
                  {"a[dd_linear]", Takes::nothing, "", "add the field to the coordinates"},
                  {"i[n]", Takes::integer, "J", "only field variable 1, to coordinate J"},
                  {"d[erivative]", Takes::integer, "XI", "estimate these from the lines' chords"},
                  {"l[inear]", Takes::nothing, "", "even if there are derivatives already"},
                  {"v[ersions]", Takes::choice, "i[ndividual]", "each from its own lines"},
                  {"w[rt]", Takes::choice, "x[i]", "the mean chord, not a unit vector"},
                  {"n[odes]", Takes::nodes, "LIST", "which; all by default"},
                  regions_option,
              },
          .cmiss_options = "f[it]",
          .details = "Scale factors stay as they are.",
          .example = "fem update nodes derivative 1 linear",
          .action = run};
}

}  // namespace femish::commands
