#include "commands/commands.hpp"
#include "commands/evaluate/evaluations.hpp"
#include "commands/mesh_options.hpp"
#include "commands/option_checks.hpp"
#include "mesh/topology/selection.hpp"

namespace femish::commands {
namespace {

std::vector<ElementSide> problem_faces(const Model& model, const Arguments& arguments) {
  refuse_options(arguments, "elements", "faces");
  const std::string list = arguments.text("faces");
  std::vector<ElementSide> faces = ascending(select_faces(model.mesh, list));
  const int region = model.analysis().problem ? model.analysis().problem->region : 0;
  std::erase_if(faces, [&](ElementSide face) {
    return model.mesh.elements.region_of(face.element) != region;
  });
  return not_empty(std::move(faces), list);
}

void run(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  model.require_elements();
  const double integral = arguments.has("faces")
                              ? integral_over(model, arguments, problem_faces(model, arguments))
                              : integral_over(model, arguments, problem_elements(model, arguments));
  show_results(session, arguments, {{"integral", integral}});
}

}  // namespace

Command evaluate_integral() {
  return {.words = "fem evaluate integral",
          .summary = "Integrate a formula in the solution over elements or faces",
          .stage = "EVINTE",
          .own_modes = "_",
          .file = listing_file("opinte"),
          .options =
              {
                  {"VALUE", Takes::expression, "VALUE",
                   "u by default; it may name x, y, z, t, whatever fem evaluate solution shows, "
                   "and on faces the outward normal nx, ny, nz"},
                  {"e[lements]", Takes::elements, "LIST",
                   "where; the problem's whole region by default"},
                  {"fa[ces]", Takes::faces, "LIST", "over these instead"},
                  variable_option,
                  region_option,
                  class_option,
              },
          .results = "INTEGRAL",
          .details = "The result also goes to $INTEGRAL.",
          .example = "fem evaluate integral \"u^2\" variable energy",
          .action = run};
}

}  // namespace femish::commands
