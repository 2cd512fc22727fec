#include "commands/commands.hpp"
#include "commands/mesh_options.hpp"
#include "commands/option_checks.hpp"
#include "formats/mesh_listing.hpp"
#include "mesh/topology/numbered_sides.hpp"
#include "mesh/topology/selection.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  if (arguments.has("groups")) {
    refuse_options(arguments, "faces total", "groups");
    return session.list(arguments, [&](const TextSink& sink) { list_face_groups(sink, mesh); });
  }
  std::vector<ElementSide> faces = arguments.has("faces")
                                       ? ascending(select_faces(mesh, arguments.text("faces")))
                                       : NumberedSides(mesh).all();
  if (arguments.has("region") || !arguments.has("faces")) {
    const std::vector<int> regions = chosen_regions(mesh, arguments);
    std::erase_if(faces, [&](ElementSide face) {
      return std::ranges::count(regions, mesh.elements.region_of(face.element)) == 0;
    });
  }
  session.list(arguments, [&](const TextSink& sink) {
    femish::list_faces(sink, mesh, faces, arguments.has("total"));
  });
}

}  // namespace

Command list_faces() {
  return {.words = "fem list faces",
          .summary = "Show the faces' numbers, nodes and areas",
          .stage = "LIFACE",
          .file = listing_file("opface"),
          .options =
              {
                  {"f[aces]", Takes::faces, "LIST", "which; all by default"},
                  {"t[otal]", Takes::nothing, "", "only their count and area"},
                  {"g[roups]", Takes::nothing, "", "the face groups instead"},
                  regions_option,
              },
          .details = "The faces of a 2-D mesh are its sides, which have the numbers of its lines.",
          .example = "fem list faces faces boundary total",
          .action = run};
}

}  // namespace femish::commands
