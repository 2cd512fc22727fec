#include "commands/commands.hpp"
#include "commands/whole_mesh.hpp"
#include "mesh/element_map.hpp"
#include "mesh/faces.hpp"
#include "mesh/lines.hpp"

namespace femish::commands {
namespace {

// Over the elements of the highest dimension. Summing in long double keeps twelve digits.
std::string size_line(const Mesh& mesh) {
  const int dimension = mesh.dimension();
  if (dimension == 0) return "";
  ElementMap map(mesh);
  long double total = 0;
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    if (mesh.basis_of(element).dimension == dimension) total += size_of_element(map, element);
  }
  return listed(
      std::array{"length", "area", "volume"}[mesh.regions.front().swept_dimension(dimension) - 1],
      static_cast<double>(total));
}

void run(Session& session, const Arguments& arguments) {
  if (arguments.has("region")) require_all_regions(session.model->mesh, arguments);
  const Mesh& mesh = session.model->mesh;
  session.list(arguments, [&](const TextSink& sink) {
    sink(listed("nodes", mesh.nodes.size()) + listed("elements", mesh.elements.size()) +
         listed("lines", Lines(mesh).size()) + listed("faces", Faces(mesh).size()) +
         size_line(mesh));
  });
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
