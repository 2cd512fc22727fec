#include "model/results/moments.hpp"

#include <algorithm>

#include "model/results/field_results.hpp"

namespace femish {
void require_moments(const Mesh& mesh, const Problem& problem) {
  if (!problem.moves_body()) throw Error("Only forces have a moment").to_fix("leave out about");
  const CoordinateSystem& system = mesh.regions[problem.region];
  if (system.is_cartesian() && system.symmetry == CoordinateSystem::Symmetry::none &&
      problem.bases.empty())
    return;
  throw Error("A moment needs a Cartesian region with no axis of symmetry")
      .because("The displacement must also have the geometry's basis.")
      .to_fix("leave out about, and integrate the stress over faces with: fem evaluate integral");
}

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

}  // namespace femish
