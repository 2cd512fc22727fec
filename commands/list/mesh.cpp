#include "commands/commands.hpp"
#include "commands/list/summaries.hpp"
#include "commands/whole_mesh.hpp"
#include "mesh/topology/faces.hpp"
#include "mesh/topology/lines.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  if (arguments.has("region")) require_all_regions(mesh, arguments);
  const MeshSummary summary{.nodes = mesh.nodes.size(),
                            .elements = mesh.elements.size(),
                            .lines = Lines(mesh).size(),
                            .faces = Faces(mesh).size(),
                            .size = size_of_elements(mesh, first_indices(mesh.elements.size()))};
  session.list(arguments, [&](const TextSink& sink) { sink(mesh_listing(mesh, summary)); });
}

}  // namespace

Command list_mesh() {
  return {.words = "fem list mesh",
          .summary = "Count the nodes, elements, lines and faces, and measure the mesh",
          .stage = "LIMESH",
          .file = listing_file("opmesh"),
          .options = {all_regions_option},
          .example = "fem list mesh",
          .action = run};
}

}  // namespace femish::commands
