#include <cmath>

#include "commands/commands.hpp"
#include "commands/mesh_options.hpp"
#include "core/distance.hpp"
#include "mesh/editing/merge_nodes.hpp"

namespace femish::commands {
namespace {

double usual_distance(const Mesh& mesh, std::span<const Index> nodes) {
  double extent = 0;
  for (const Index node : nodes)
    extent = std::max(extent, distance(mesh.position(node), mesh.position(nodes.front())));
  return extent > 0 ? 1e-9 * extent : 1e-9;
}

void run(Session& session, const Arguments& arguments) {
  session.model->require_nodes();
  Mesh draft = session.model->mesh;
  const std::vector<Index> nodes = ascending(chosen_nodes(draft, arguments, "nodes"));
  const double distance =
      arguments.has("within") ? arguments.real("within") : usual_distance(draft, nodes);
  if (!(distance > 0)) throw Error("The distance must be positive").to_fix("write, say, 1e-6");
  const Index count = merge_nodes(draft, nodes, distance, session.warnings());
  if (count > 0) session.model->replace_mesh(std::move(draft));
  session.console.print(listed("merged nodes", count));
}

}  // namespace

Command merge_coincident_nodes() {
  return {
      .words = "fem mer[ge] n[odes]",
      .summary = "Join nodes that coincide, as where a mapped box closes on itself",
      .stage = "MENODE",
      .options =
          {
              {"w[ithin]", Takes::real, "DISTANCE", "1e-9 of the mesh's size by default"},
              {"n[odes]", Takes::nodes, "LIST", "which; all by default"},
              regions_option,
          },
      .details =
          "Each cluster keeps its lowest number. Groups stay; any problem must be defined again.",
      .example = "fem merge nodes",
      .action = run};
}

}  // namespace femish::commands
