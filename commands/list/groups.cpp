#include "commands/commands.hpp"
#include "formats/mesh_listing.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  session.list(arguments, [&](const TextSink& sink) {
    sink(" Node groups:\n");
    femish::list_groups(sink, mesh.node_groups, mesh.nodes.numbers);
    sink(" \n Element groups:\n");
    femish::list_groups(sink, mesh.element_groups, mesh.elements.numbers);
    sink(" \n Face groups:\n");
    list_face_groups(sink, mesh);
  });
}

}  // namespace

Command list_groups() {
  return {.words = "fem list grou[ps]",
          .summary = "Show the members of every group",
          .stage = "LIGROU",
          .file = listing_file("opgrou"),
          .example = "fem list groups",
          .action = run};
}

}  // namespace femish::commands
