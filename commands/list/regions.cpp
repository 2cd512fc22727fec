#include "commands/commands.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  session.list(arguments, [&](const TextSink& sink) {
    sink(listed("regions", mesh.regions.size()));
    for (int region = 0; region < size_of(mesh.regions); ++region) {
      Index nodes = 0;
      Index elements = 0;
      for (Index node = 0; node < mesh.nodes.size(); ++node)
        nodes += mesh.nodes.is_in(node, region) ? 1 : 0;
      for (Index element = 0; element < mesh.elements.size(); ++element)
        elements += mesh.elements.region_of(element) == region ? 1 : 0;
      sink(" \n" + listed("region", region + 1) + listed("nodes", nodes) +
           listed("elements", elements));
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
