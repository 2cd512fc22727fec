#include "commands/commands.hpp"
#include "commands/mesh_commit.hpp"
#include "mesh/editing/nodal_derivatives.hpp"
#include "model/fit_runs.hpp"

namespace femish::commands {
namespace {

void update_derivatives(Mesh& mesh, std::span<const Index> nodes, const Arguments& arguments) {
  refuse_options(arguments, "add_linear fit", "derivative");
  if (arguments.has("in")) throw not_implemented(R"("in" with "derivative")", "option");
  const int direction = index_from(arguments.integer("derivative"), 3, "derivative");
  if (!arguments.has("linear") && has_derivatives(mesh, nodes, direction)) {
    throw not_implemented("Rescaling derivatives that are not 0 towards arc length")
        .to_fix("add the option linear, or use: fem update scale_factors normalise");
  }
  estimate_derivatives(mesh, nodes, {direction, arguments.has("versions"), arguments.has("wrt")});
}

void update_from_field(Mesh& mesh, std::span<const Index> nodes, const Arguments& arguments) {
  const bool adds = arguments.has("add_linear");
  const int count = mesh.nodes.coordinate_count;
  if (arguments.has("in")) {
    const int axis = index_from(arguments.integer("in"), count, "in");
    return copy_field_to_coordinate(mesh, nodes, 0, axis, adds);
  }
  for (int axis = 0; axis < count; ++axis) copy_field_to_coordinate(mesh, nodes, axis, axis, adds);
}

// A fit that has storage of its own stands in for the field until its result is taken.
bool takes_fit(const Fitting& fitting, const Arguments& arguments) {
  const auto state = fitting.fits.find(arguments.integer_or("class", 1));
  return arguments.has("fit") ||
         (!arguments.has("add_linear") && !arguments.has("in") && state != fitting.fits.end() &&
          state->second.has_own_storage && state->second.is_fresh);
}

void run(Session& session, const Arguments& arguments) {
  session.model->require_nodes();
  if (arguments.has("derivative")) session.model->require_elements();
  Mesh draft = session.model->mesh;
  const std::vector<Index> nodes = chosen_nodes(draft, arguments, "nodes");
  if (arguments.has("linear") || arguments.has("versions") || arguments.has("wrt"))
    arguments.require("derivative");
  if (arguments.has("derivative")) {
    update_derivatives(draft, nodes, arguments);
  } else if (takes_fit(*session.model->fitting, arguments)) {
    refuse_options(arguments, "add_linear in", "fit");
    const FitState& state = required_fit(*session.model);
    const bool is_chosen = arguments.has("nodes") || arguments.has("region");
    adopt_fit(draft, state, is_chosen ? nodes : nodes_of_region(draft, state.fit.region));
  } else {
    update_from_field(draft, nodes, arguments);
  }
  commit_reshaped(session, std::move(draft));
}

}  // namespace

Command update_nodes() {
  return {.words = "fem update nodes",
          .summary = "Copy a fit or the field to the coordinates, or estimate derivatives",
          .stage = "UPNODE",
          .options =
              {
                  {"f[it]", Takes::nothing, "", "take the result of a geometric fit"},
                  {"a[dd_linear]", Takes::nothing, "", "add the field to the coordinates"},
                  {"i[n]", Takes::integer, "J", "only field variable 1, to coordinate J"},
                  {"d[erivative]", Takes::integer, "XI", "estimate these from the lines' chords"},
                  {"l[inear]", Takes::nothing, "", "even if there are derivatives already"},
                  {"v[ersions]", Takes::choice, "i[ndividual]", "each from its own lines"},
                  {"w[rt]", Takes::choice, "x[i]", "the mean chord, not a unit vector"},
                  {"n[odes]", Takes::nodes, "LIST", "which; all by default"},
                  regions_option,
                  class_option,
              },
          .cmiss_options = "s[cale_factor] scale_factors",
          .details = "Scale factors stay as they are.",
          .example = "fem update nodes derivative 1 linear",
          .action = run};
}

}  // namespace femish::commands
