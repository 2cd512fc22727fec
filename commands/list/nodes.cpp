#include <bit>
#include <cmath>

#include "commands/commands.hpp"
#include "commands/edit_steps.hpp"
#include "commands/problem_steps.hpp"
#include "formats/mesh_listing.hpp"
#include "model/solve.hpp"

namespace femish::commands {
namespace {

NodeColumn column_of(const Model& model, const Arguments& arguments) {
  if (arguments.has("solution")) {
    refuse_options(arguments, "cartesian", "solution");
    return {"Solution", [values = nodal_solution(model)](Index node, int axis, int version) {
              return axis == 0 && version == 0 ? values[node] : NAN;
            }};
  }
  if (!arguments.has("cartesian")) return {};
  return {"Cartesian", [&mesh = model.mesh](Index node, int axis, int version) {
            Coordinates at{};
            for (int i = 0; i < mesh.nodes.coordinate_count; ++i) {
              const NodalVariable& coordinate = mesh.nodes.coordinates[i];
              at[i] =
                  coordinate.slot(node, std::min(version, coordinate.version_count(node) - 1), 0);
            }
            return mesh.system_at(node).to_cartesian(at)[axis];
          }};
}

void run(Session& session, const Arguments& arguments) {
  if (arguments.has("solution")) warn_if_stale(session);
  const Mesh& mesh = session.model->mesh;
  if (arguments.has("groups")) {
    refuse_options(arguments, "nodes solution cartesian", "groups");
    return session.list(arguments, [&](const TextSink& sink) {
      femish::list_groups(sink, mesh.node_groups, mesh.nodes.numbers);
    });
  }
  const std::vector<Index> nodes = chosen_nodes(mesh, arguments, "nodes");
  const NodeColumn column = column_of(*session.model, arguments);

  // A node that is named is shown in its own region, if the regions chosen lack it.
  std::vector<int> regions = chosen_regions(mesh, arguments);
  for (const Index node : nodes) {
    if (std::ranges::none_of(regions, [&](int region) { return mesh.nodes.is_in(node, region); }))
      regions.push_back(std::countr_zero(mesh.nodes.regions_of(node)));
  }
  session.list(arguments, [&](const TextSink& sink) {
    for (const int region : regions) femish::list_nodes(sink, mesh, region, nodes, column);
  });
}

}  // namespace

Command list_nodes() {
  return {.words = "fem list nodes",
          .summary = "Show the nodes' coordinates, fibres and fields",
          .stage = "LINODE",
          .file = listing_file("opnode"),
          .options =
              {
                  {"n[odes]", Takes::nodes, "LIST", "which; all by default"},
                  {"s[olution]", Takes::nothing, "", "with the solution at each"},
                  {"ca[rtesian]", Takes::nothing, "", "with the Cartesian position of each"},
                  {"g[roups]", Takes::nothing, "", "the node groups instead"},
                  regions_option,
                  class_option,
              },
          .cmiss_options = "d[isplacement] rea[ctions] f[lux]",
          .example = "fem list nodes nodes 1..5",
          .action = run};
}

}  // namespace femish::commands
