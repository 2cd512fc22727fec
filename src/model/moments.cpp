#include "model/moments.hpp"

#include <algorithm>

#include "core/marks.hpp"
#include "model/finite/finite_elasticity.hpp"
#include "model/linear_results.hpp"
#include "physics/nodal_values.hpp"

namespace femish {
namespace {

void require_moments(const Mesh& mesh, const Problem& problem) {
  if (!problem.is_elastic()) throw Error("Only forces have a moment").to_fix("leave out about");
  const CoordinateSystem& system = mesh.regions[problem.region];
  if (system.is_cartesian() && system.symmetry == CoordinateSystem::Symmetry::none &&
      problem.bases.empty())
    return;
  throw Error("A moment needs a Cartesian region with no axis of symmetry")
      .because("The displacement must also have the geometry's basis.")
      .to_fix("leave out about, and integrate the stress over faces with: fem evaluate integral");
}

// Of a force on one stored number.
Point moment_of(double force, const NodalParameter& on, const Nodes& nodes, const Point& centre) {
  Point arm{};
  for (int axis = 0; axis < nodes.coordinate_count; ++axis) {
    const NodalVariable& coordinate = nodes.coordinates[axis];
    if (on.slot >= coordinate.slot_count) continue;
    const int version = std::min(on.version, coordinate.version_count(on.node) - 1);
    arm[axis] = coordinate.slot(on.node, version, on.slot);
  }
  Point pull{};
  pull[on.axis] = force;
  return cross(on.slot == 0 ? arm - centre : arm, pull);
}

}  // namespace

Point reaction_moment(const Model& model, std::span<const double> reactions,
                      std::span<const Index> nodes, const Point& centre) {
  const Problem& problem = model.required_problem();
  require_moments(model.mesh, problem);
  Point sum{};
  if (const FiniteElasticity* own = finite_problem(model)) {
    const Mesh deformed = deformed_mesh(model);
    const std::vector<bool> is_chosen = marked(nodes, deformed.nodes.size());
    own->layout->for_each_nodal(3, [&](const NodalParameter& on, Index dof) {
      if (is_chosen[on.node]) sum = sum + moment_of(reactions[dof], on, deformed.nodes, centre);
    });
    return sum;
  }
  for (const Index node : nodes) {
    for (const NodalEntry& entry : entries_at(model.mesh, problem, model.dofs(), node)) {
      const double force = load_of(model.mesh, problem, model.dofs(), entry, reactions);
      sum = sum + moment_of(force, {node, entry.component, entry.version, entry.slot},
                            model.mesh.nodes, centre);
    }
  }
  return sum;
}

}  // namespace femish
