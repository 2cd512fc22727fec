#include "commands/change/motion.hpp"
#include "commands/chosen_problems.hpp"
#include "commands/commands.hpp"
#include "commands/mesh_commit.hpp"
#include "model/results/field_results.hpp"

namespace femish::commands {
namespace {

Point mean_of(const Mesh& mesh, std::span<const Index> nodes) {
  Point sum{};
  for (const Index node : nodes) sum = sum + mesh.nodes.coordinates_of(node);
  for (double& coordinate : sum) coordinate /= size_of(nodes);
  return sum;
}

// Empty if the nodes are all Cartesian.
std::string curvilinear_warning(const Mesh& mesh, std::span<const Index> nodes,
                                std::string_view operation) {
  const auto curved =
      std::ranges::find_if(nodes, [&](Index node) { return !mesh.system_at(node).is_cartesian(); });
  if (curved == nodes.end()) return "";
  const CoordinateSystem& system = mesh.system_at(*curved);
  if (operation == "rotate") {
    throw Error(fmt::format("Nodes in {} coordinates cannot be rotated", system.name()))
        .to_fix("to turn them about their own axis, translate theta, in radians");
  }
  return fmt::format("\"{}\" acts on {}, {} and {} in place of x, y and z, with angles in radians",
                     operation, system.name_of(0), system.name_of(1), system.name_of(2));
}

// As in cm, the values move and the derivatives stay.
void add_displacements(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  for (const Option& option : motion_options({}))
    refuse_options(arguments, option.name(), "deformed");
  const bool is_displaced = model.required_problem().moves_body() && model.analysis().space;
  model.choose_region(chosen_region(model.mesh, arguments));
  if (!is_displaced || !model.mesh.regions[model.required_problem().region].is_cartesian()) {
    throw Error("\"deformed\" adds the displacements of linear elasticity to Cartesian nodes")
        .to_fix("after finite elasticity, use: fem update geometry from solution");
  }
  const SolvedState state = solved_state(model);
  warn_if_stale(session);
  Mesh draft = model.mesh;
  for (const Index node : ascending(chosen_nodes(draft, arguments, "nodes"))) {
    for (int axis = 0; axis < draft.nodes.coordinate_count && state.space.at_node(node) != no_index;
         ++axis) {
      NodalVariable& coordinate = draft.nodes.coordinates[axis];
      for (Offset version = 0; version < coordinate.version_count(node); ++version)
        coordinate.at(node)[version * coordinate.slot_count] +=
            state.values[state.space.at_node(node) + axis];
    }
  }
  commit_reshaped(session, std::move(draft));
}

void run(Session& session, const Arguments& arguments) {
  session.model->require_nodes();
  if (arguments.has("deformed")) return add_displacements(session, arguments);
  const Mesh& mesh = session.model->mesh;
  const std::string_view operation = operation_of(arguments);
  const std::vector<Index> nodes = not_empty(ascending(chosen_nodes(mesh, arguments, "nodes")),
                                             arguments.text_or("nodes", "all"));
  std::string doubt = curvilinear_warning(mesh, nodes, operation);
  Mesh draft = mesh;
  if (operation == "map") {
    transform_nodes(draft, nodes, new_coordinates(arguments, mesh.nodes.coordinate_count));
  } else {
    const AffineMap map = affine_map(arguments, mesh.nodes.coordinate_count, mean_of(mesh, nodes));
    const int theta = mesh.system_at(nodes.front()).theta_axis();
    if (theta >= 0 && map.rows[theta][theta] < 0 && mesh.elements.size() > 0) {
      doubt =
          "Theta now runs the other way along xi1, so each element goes the long way round\n"
          "To fix: define the elements again, with their nodes in the opposite order along xi1";
    }
    transform_nodes(draft, nodes, map,
                    operation == "scale" ? Stretching::scale_factors : Stretching::derivatives);
  }
  commit_reshaped(session, std::move(draft));
  if (!doubt.empty()) session.warn(doubt);
}

}  // namespace

Command change_nodes() {
  return {.words = "fem change nodes",
          .summary = "Move nodes, with their versions and derivatives",
          .stage = "CHNODS",
          .options = motion_options({
              {"n[odes]", Takes::nodes, "LIST", "which; all by default"},
              {"d[eformed]", Takes::nothing, "",
               "adds the displacements of linear elasticity to the nodal values"},
              regions_option,
              class_option,
          }),
          .details = "Groups and conditions keep their nodes; the solution is dropped.",
          .example = "fem change nodes map x \"y + 0.1*sin(pi*x)\"",
          .action = run};
}

}  // namespace femish::commands
