#include "commands/commands.hpp"
#include "commands/evaluate/evaluations.hpp"
#include "commands/mesh_options.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  const std::vector<Index> nodes = arguments.has("nodes")
                                       ? ascending(chosen_nodes(model.mesh, arguments, "nodes"))
                                       : first_indices(model.mesh.nodes.size());
  show_results(session, arguments, reactions_at(model, arguments, nodes));
}

}  // namespace

Command evaluate_reactions() {
  return {
      .words = "fem evaluate reactions",
      .summary = "Sum the force, or the flux, that enters where the solution is fixed",
      .stage = "EVREAC",
      .own_modes = "_",
      .file = listing_file("opreac"),
      .options = {{"n[odes]", Takes::nodes, "LIST",
                   "over these; otherwise over all, with the total load beside it"},
                  {"ab[out]", Takes::reals, "X,Y[,Z]",
                   "also their moment, or torque, about this point"},
                  region_option,
                  class_option},
      .results = "REACTION REACTION_X REACTION_Y REACTION_Z",
      .details = "The sums also go to $REACTION and $LOAD, or $REACTION_X, $MOMENT_Z and so on.",
      .example = "fem evaluate reactions nodes xmin",
      .action = run};
}

}  // namespace femish::commands
