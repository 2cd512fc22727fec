#include "commands/commands.hpp"
#include "commands/mesh_steps.hpp"
#include "commands/problem_steps.hpp"
#include "model/finite/nodal_results.hpp"
#include "model/linear_results.hpp"
#include "physics/weak_form.hpp"

namespace femish::commands {
namespace {

void evaluate_finite(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  const Point sum =
      finite_reaction(model, arguments.has("nodes") ? chosen_nodes(model.mesh, arguments, "nodes")
                                                    : first_indices(model.mesh.nodes.size()));
  warn_if_stale(session);
  session.list(arguments, [&](const TextSink& sink) {
    for (int i = 0; i < 3; ++i) report(session, sink, fmt::format("reaction_{}", "xyz"[i]), sum[i]);
  });
}

void run(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  if (model.analysis().finite) return evaluate_finite(session, arguments);
  const BoundaryForces forces = boundary_forces(model);
  warn_if_stale(session);
  const SolvedState state = solved_state(model);
  const double time = state.time - model.analysis().solution.lag;
  const bool shows_loads = !arguments.has("nodes");
  const Array<double> inner =
      shows_loads
          ? assemble(state.dofs, {}, weak_form(state.mesh, state.problem, time).stiffness).load
          : Array<double>();

  const int count = state.dofs.component_count();
  std::vector<double> reactions(count);
  std::vector<double> loads(count);
  for (const Index node : arguments.has("nodes")
                              ? ascending(chosen_nodes(model.mesh, arguments, "nodes"))
                              : nodes_of_region(model.mesh, state.problem.region)) {
    for (int component = 0; component < count && state.dofs.at_node(node) != no_index;
         ++component) {
      const Index dof = state.dofs.at_node(node) + component;
      reactions[component] += forces.total[dof] - forces.applied[dof];
      if (shows_loads) loads[component] += forces.applied[dof] + inner[dof];
    }
  }

  const auto suffix = [&](int component) {
    return state.problem.is_elastic() ? fmt::format("_{}", "xyz"[component])
           : component == 0           ? ""
                                      : std::to_string(component + 1);
  };
  session.list(arguments, [&](const TextSink& sink) {
    for (int i = 0; i < count; ++i) report(session, sink, "reaction" + suffix(i), reactions[i]);
    for (int i = 0; i < count && shows_loads; ++i)
      report(session, sink, "load" + suffix(i), loads[i]);
  });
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
