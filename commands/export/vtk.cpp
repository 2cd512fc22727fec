#include "formats/vtk.hpp"
#include "commands/commands.hpp"
#include "model/solve.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  model.require_elements();
  std::vector<NodalField> fields;
  if (!model.solution.values.empty()) fields.push_back({"u", nodal_solution(model)});
  write_file(session.files.for_writing(arguments),
             [&](const TextSink& sink) { write_vtk(sink, model.mesh, fields); });
}

}  // namespace

Command export_vtk() {
  return {.words = "fem export vt[k]",
          .summary = "Write the mesh and any solution for ParaView or meshio",
          .stage = "EXVTK",
          .file = data_file("vtu"),
          .options = {region_option, class_option},
          .details = "Points carry u and node_number, and cells element_number.",
          .example = "fem export vtk;plate",
          .action = run};
}

}  // namespace femish::commands
