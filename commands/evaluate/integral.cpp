#include "commands/commands.hpp"
#include "commands/edit_steps.hpp"
#include "commands/mesh_steps.hpp"
#include "commands/problem_steps.hpp"
#include "mesh/selection.hpp"
#include "model/integrals.hpp"
#include "model/results.hpp"

namespace femish::commands {
namespace {

double integral_of(const Model& model, const Arguments& arguments) {
  const Mesh& mesh = model.mesh;
  const double time = model.analysis().solution.time;
  const std::vector<SampledField> fields =
      arguments.has("VALUE") ? result_fields(model) : required_result_fields(model);
  if (!arguments.has("VALUE") && fields[0].width() > 1) arguments.require("VALUE");
  const std::string integrand = arguments.text_or("VALUE", "u");
  try {
    if (!arguments.has("faces"))
      return integrate_over_elements(mesh, fields, integrand, time,
                                     problem_elements(model, arguments));
    refuse_options(arguments, "elements", "faces");
    const std::string list = arguments.text("faces");
    std::vector<ElementSide> faces = ascending(select_faces(mesh, list));
    const int region = model.analysis().problem ? model.analysis().problem->region : 0;
    std::erase_if(
        faces, [&](ElementSide face) { return mesh.elements.region_of(face.element) != region; });
    return integrate_over_faces(mesh, fields, integrand, time, not_empty(std::move(faces), list));
  } catch (Error& error) {
    if (fields.empty()) error.add_cause("There is no solution to name yet; first: fem solve");
    throw;
  }
}

void run(Session& session, const Arguments& arguments) {
  session.model->require_elements();
  warn_if_stale(session);
  const double integral = integral_of(*session.model, arguments);
  set_named_variable(session, arguments, integral);
  session.list(arguments,
               [&](const TextSink& sink) { report(session, sink, "integral", integral); });
}

}  // namespace

Command evaluate_integral() {
  return {.words = "fem evaluate integral",
          .summary = "Integrate a formula in the solution over elements or faces",
          .stage = "EVINTE",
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
          .details = "The result also goes to $INTEGRAL.",
          .example = "fem evaluate integral \"u^2\" variable energy",
          .action = run};
}

}  // namespace femish::commands
