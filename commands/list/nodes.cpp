#include "commands/commands.hpp"
#include "formats/mesh_listing.hpp"
#include "mesh/selection.hpp"
#include "model/solve.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  const std::vector<Index> nodes = select_nodes(mesh, arguments.text_or("nodes", "all_nodes"));
  const std::vector<double> solution =
      arguments.has("solution") ? nodal_solution(*session.model) : std::vector<double>();
  session.list(arguments, [&](const TextSink& sink) {
    if (arguments.has("groups")) return list_groups(sink, mesh.node_groups, mesh.nodes.numbers);
    femish::list_nodes(sink, mesh, nodes, solution);
  });
}

}  // namespace

Command list_nodes() {
  return {.words = "fem list nodes",
          .summary = "Show the nodes' positions",
          .stage = "LINODE",
          .file = listing_file("opnode"),
          .options =
              {
                  {"n[odes]", Takes::nodes, "LIST", "which; all by default"},
                  {"s[olution]", Takes::nothing, "", "with the solution at each"},
                  {"g[roups]", Takes::nothing, "", "the node groups instead"},
                  region_option,
                  class_option,
              },
          .cmiss_options = "d[isplacement] rea[ctions] f[lux] ca[rtesian]",
          .example = "fem list nodes nodes 1..5",
          .action = run};
}

}  // namespace femish::commands
