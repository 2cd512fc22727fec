#include "mesh/regions.hpp"

#include "commands/commands.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  session.list(arguments, [&](const TextSink& sink) {
    sink(listed("regions", mesh.regions.size()));
    for (int region = 0; region < size_of(mesh.regions); ++region) {
      sink(" \n" + listed("region", region + 1) +
           listed("nodes", nodes_of_region(mesh, region).size()) +
           listed("elements", elements_of_region(mesh, region).size()));
    }
  });
}

}  // namespace

Command list_regions() {
  return {.words = "fem list regions",
          .summary = "Count each region's nodes and elements",
          .stage = "LIREGI",
          .file = listing_file("opregi"),
          .example = "fem list regions",
          .action = run};
}

}  // namespace femish::commands
