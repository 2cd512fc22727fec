#include "mesh/geometry/cavity.hpp"

#include "commands/chosen_problems.hpp"
#include "commands/commands.hpp"
#include "commands/mesh_options.hpp"
#include "mesh/topology/selection.hpp"
#include "model/finite_elasticity/finite_elasticity.hpp"
#include "shell/interpreter.hpp"

namespace femish::commands {
namespace {

std::optional<Point> apex_of(const Arguments& arguments) {
  if (!arguments.has("apex")) return std::nullopt;
  const std::vector<double> values = arguments.reals("apex");
  if (values.size() == 3) return Point{values[0], values[1], values[2]};
  throw Error("\"apex\" takes 3 values").to_fix("separate x, y and z with commas");
}

void run(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  model.require_elements();
  const std::string list = arguments.text("faces");
  const std::vector<ElementSide> faces = ascending(not_empty(select_faces(model.mesh, list), list));
  for (const ElementSide face : faces) {
    if (model.mesh.basis_of(face.element).dimension == 3) continue;
    throw Error("A cavity is bounded by faces of 3-D elements").to_fix("choose other faces");
  }
  if (arguments.has("deformed")) warn_if_stale(session);
  const double volume = arguments.has("deformed")
                            ? cavity_volume(deformed_mesh(model), faces, apex_of(arguments))
                            : cavity_volume(model.mesh, faces, apex_of(arguments));
  session.list(arguments, [&](const TextSink& sink) { sink(listed("cavity volume", volume)); });
  session.interpreter->set_variable("CAVITY_VOLUME", fmt::format("{}", volume));
}

}  // namespace

Command list_cavity() {
  return {.words = "fem list cav[ity]",
          .summary = "Show the volume that some faces enclose",
          .stage = "LICAVI",
          .file = listing_file("opcavi"),
          .options =
              {
                  {"f[aces]", Takes::faces, "LIST", "the cavity's wall"},
                  {"d[eformed]", Takes::nothing, "", "where finite elasticity has moved them"},
                  {"a[pex]", Takes::reals, "X,Y,Z",
                   "of the cone that closes an opening; the middle of its rim by default"},
                  region_option,
                  class_option,
              },
          .results = "CAVITY_VOLUME",
          .details =
              "A flat rim gets a flat lid. For part of a symmetric body, put the apex where the "
              "planes that bound it meet. Sets $CAVITY_VOLUME.",
          .example = "fem list cavity faces zmin deformed",
          .action = run};
}

}  // namespace femish::commands
