#include "commands/commands.hpp"
#include "commands/mesh_options.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  const std::vector<int> regions = chosen_regions(mesh, arguments);
  constexpr std::array symmetries{"none", "about x", "about y", "spherical"};
  session.list(arguments, [&](const TextSink& sink) {
    sink(listed("coordinates", mesh.nodes.coordinate_count));
    for (const int region : regions) {
      const CoordinateSystem& system = mesh.regions[region];
      sink(" \n" + listed("region", region + 1) + listed("system", system.name()) +
           listed("symmetry", symmetries[static_cast<int>(system.symmetry) - 1]));
      if (!system.is_cartesian()) sink(listed("radial interpolation", system.radial_interpolation));
      if (system.kind == CoordinateSystem::Kind::prolate) sink(listed("focus", system.focus));
    }
  });
}

}  // namespace

Command list_coordinates() {
  return {.words = "fem list coordinates",
          .summary = "Show the coordinate system",
          .stage = "LICOOR",
          .file = listing_file("opcoor"),
          .options = {regions_option},
          .example = "fem list coordinates",
          .action = run};
}

}  // namespace femish::commands
