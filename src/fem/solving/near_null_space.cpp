#include "fem/solving/near_null_space.hpp"

#include <algorithm>
#include <cmath>

#include "core/pages.hpp"
#include "solvers/vector_loops.hpp"

namespace femish {
namespace {

// The position, or its derivative, that each parameter stands for: from the middle of the body, and
// over its size. In curvilinear coordinates the derivatives are left at 0.
Array<Point> scaled_geometry(const Mesh& mesh, const Space& space) {
  Array<Point> geometry(space.parameter_count());
  const Point origin = mesh.position(space.node_of(space.size() / 2));
  double size = 0;
  for (Index node = 0; node < mesh.nodes.size(); ++node) {
    if (space.at_node(node) == no_index) continue;
    const Point offset = mesh.position(node) - origin;
    geometry[space.at_node(node) / space.component_count()] = offset;
    size = std::max({size, std::abs(offset[0]), std::abs(offset[1]), std::abs(offset[2])});
    for (int slot = 1; slot < space.slot_count(node) && mesh.system_at(node).is_cartesian();
         ++slot) {
      for (const Space::Link& link : space.links(node, slot, 0, -1)) {
        for (int axis = 0; axis < mesh.nodes.coordinate_count; ++axis) {
          geometry[link.parameter][axis] =
              mesh.nodes.coordinates[axis].slot(node, link.versions[axis], slot) / link.ratio;
        }
      }
    }
  }
  for (Point& point : geometry) point = 1 / size * point;
  return geometry;
}

// Each turns one axis towards the next.
void add_rotations(std::span<const Point> geometry, NearNullSpace& found) {
  const int width = found.translation_count;
  for_each_index(size_of(geometry), [&](Index parameter) {
    double* modes = &found.modes[Offset{parameter} * width * found.mode_count + width];
    for (Offset from = 0; from < found.mode_count - width; ++from) {
      const Offset to = (from + 1) % 3;
      modes[from * found.mode_count + from] = -geometry[parameter][to];
      modes[to * found.mode_count + from] = geometry[parameter][from];
    }
  });
}

}  // namespace

NearNullSpace near_null_space(const Discretisation& on) {
  const Mesh& mesh = on.mesh;
  const Problem& problem = on.problem;
  const Space& space = on.space;
  const int width = space.component_count();
  const int mode_count = width == 1 ? 1 : width == 3 && problem.moves_body() ? 6 : 3;
  NearNullSpace found{mode_count, width, zeros<double>(Offset{space.size()} * mode_count)};
  if (std::ranges::any_of(mesh.bases, &Basis::has_slopes))
    found.leaders.resize(space.parameter_count());
  for_each_index(space.parameter_count(), [&](Index parameter) {
    if (!found.leaders.empty())
      found.leaders[parameter] = space.at_node(space.node_of(parameter * width)) / width;
    for (int component = 0; component < width && found.is_leader(parameter); ++component)
      found.modes[(Offset{parameter} * width + component) * mode_count + component] = 1;
  });
  if (problem.moves_body() && width > 1) add_rotations(scaled_geometry(mesh, space), found);
  return found;
}

}  // namespace femish
