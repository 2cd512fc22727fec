#include "commands/chosen_problems.hpp"
#include "commands/commands.hpp"
#include "commands/mesh_commit.hpp"
#include "model/finite_elasticity/finite_elasticity.hpp"

namespace femish::commands {
namespace {

// The state stays as it is, so that the reactions can still be listed.
void take_solution(Session& session, const Arguments& arguments, std::span<const Index> nodes,
                   std::span<const Index> axes) {
  Model& model = *session.model;
  Mesh draft = model.mesh;
  std::vector<std::pair<int, finite::State>> states;
  for_each_problem(model, arguments, [&] {
    const Mesh deformed = deformed_mesh(model);
    for (const Index node : nodes) {
      for (const Index axis : axes) {
        if (draft.nodes.is_in(node, model.required_problem().region))
          std::ranges::copy(deformed.nodes.coordinates[axis].at(node),
                            draft.nodes.coordinates[axis].at(node).begin());
      }
    }
    states.emplace_back(model.required_problem().region, finite_problem(model)->state);
  });
  commit_reshaped(session, std::move(draft));
  for (auto& [region, state] : states) {
    model.choose_region(region);
    FiniteElasticity problem = *finite_problem(model);
    problem.state = std::move(state);
    commit(model, std::move(problem));
  }
}

void run(Session& session, const Arguments& arguments) {
  session.model->require_nodes();
  Mesh draft = session.model->mesh;
  const int count = draft.nodes.coordinate_count;
  std::vector<Index> axes = first_indices(count);
  if (arguments.has("to")) {
    axes = not_empty(arguments.integers("to"), arguments.text("to"));
    for (Index& axis : axes) axis = index_from(axis, count, "to");
  }
  const std::vector<Index> nodes = chosen_nodes(draft, arguments, "nodes");
  if (arguments.text("from") == "solution") return take_solution(session, arguments, nodes, axes);
  for (const Index axis : axes) copy_field_to_coordinate(draft, nodes, axis, axis);
  commit_reshaped(session, std::move(draft));
}

}  // namespace

Command update_geometry() {
  return {.words = "fem update geometry",
          .summary = "Copy field variables, or a deformed state, to the coordinates",
          .stage = "UPGEOM",
          .options =
              {
                  {"f[rom]", Takes::choice, "f[ield]|s[olution]",
                   "the source: field variables, or the solution of finite elasticity"},
                  {"t[o]", Takes::integers, "J,...", "which coordinates; all by default"},
                  {"n[odes]", Takes::nodes, "LIST", "which; all by default"},
                  regions_option,
                  class_option,
              },
          .cmiss_options =
              "s[ubstitute] a[dd] subt[ract] m[ultiply] d[ivide] de[pvar] x con[stant] fo[rce] "
              "ni[y]=1 iy=1 y z N us[ing]=so[lve]",
          .details = "Coordinate J takes field variable J. Scale factors stay as they are.",
          .example = "fem update geometry from field",
          .action = run};
}

}  // namespace femish::commands
