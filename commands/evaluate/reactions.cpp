#include "commands/commands.hpp"
#include "commands/evaluate/evaluation_steps.hpp"
#include "commands/mesh_steps.hpp"
#include "model/finite/nodal_results.hpp"

namespace femish::commands {
namespace {

Results finite_reactions_at(const Model& model, std::span<const Index> nodes) {
  const Point sum = finite_reaction(model, nodes);
  return {{"reaction_x", sum[0]}, {"reaction_y", sum[1]}, {"reaction_z", sum[2]}};
}

void run(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  const bool is_total = !arguments.has("nodes");
  const std::vector<Index> nodes = is_total
                                       ? first_indices(model.mesh.nodes.size())
                                       : ascending(chosen_nodes(model.mesh, arguments, "nodes"));
  show_results(session, arguments,
               model.analysis().finite ? finite_reactions_at(model, nodes)
                                       : reactions_at(model, nodes, /*with_loads=*/is_total));
}

}  // namespace

Command evaluate_reactions() {
  return {.words = "fem evaluate reactions",
          .summary = "Sum the force, or the flux, that enters where the solution is fixed",
          .stage = "EVREAC",
          .file = listing_file("opreac"),
          .options = {{"n[odes]", Takes::nodes, "LIST",
                       "over these; otherwise over all, with the total load beside it"},
                      region_option,
                      class_option},
          .details = "The sums also go to $REACTION and $LOAD, or $REACTION_X and so on.",
          .example = "fem evaluate reactions nodes xmin",
          .action = run};
}

}  // namespace femish::commands
