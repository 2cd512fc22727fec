#include "formats/vtk.hpp"

#include "commands/commands.hpp"
#include "commands/mesh_steps.hpp"
#include "commands/problem_steps.hpp"
#include "model/analysis.hpp"
#include "model/solve.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  model.require_elements();
  warn_if_stale(session);
  VtkSubject subject{model.mesh, chosen_nodes(model.mesh, arguments, "nodes"),
                     chosen_elements(model.mesh, arguments, "elements")};
  if (subject.elements.empty())
    throw Error("The region has no elements").to_fix("choose another, or add: region all");
  std::optional<ElementSolution> solution;
  if (!model.analysis().solution.values.empty() && !model.is_imported()) {
    solution.emplace(model);
    subject.fields.push_back(
        {"u", nodal_solution(model), [&](Index element, std::vector<double>& parameters) {
           return solution->gather(element, parameters);
         }});
  }
  write_file(session.files.for_writing(arguments),
             [&](const TextSink& sink) { write_vtk(sink, subject); });
}

}  // namespace

Command export_vtk() {
  return {.words = "fem export vt[k]",
          .summary = "Write the mesh, its fields and any solution for ParaView or meshio",
          .stage = "EXVTK",
          .file = data_file("vtu"),
          .options = {regions_option, class_option},
          .details =
              "Points carry u, node_number, the fibre angles, fibre_direction and field_1, field_2 "
              "and so on; cells carry element_number. Hermite, cubic and curvilinear elements "
              "become curved Lagrange cells, in Cartesian coordinates.",
          .example = "fem export vtk;plate",
          .action = run};
}

}  // namespace femish::commands
