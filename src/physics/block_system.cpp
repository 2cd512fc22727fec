#include "physics/block_system.hpp"

#include <algorithm>
#include <cmath>

#include "core/pages.hpp"
#include "physics/boundary_terms.hpp"
#include "physics/weak_form.hpp"
#include "solvers/vector_loops.hpp"

namespace femish {
namespace {

// The position, or its derivative, that each parameter stands for: from the middle of the body, and
// over its size. In curvilinear coordinates the derivatives are left at 0.
std::vector<Point> scaled_geometry(const Mesh& mesh, const Dofs& dofs) {
  std::vector<Point> geometry(dofs.parameter_count());
  const Point origin = mesh.position(dofs.node_of(dofs.size() / 2));
  double size = 0;
  for (Index node = 0; node < mesh.nodes.size(); ++node) {
    if (dofs.at_node(node) == no_index) continue;
    const Point offset = mesh.position(node) - origin;
    geometry[dofs.at_node(node) / dofs.component_count()] = offset;
    size = std::max({size, std::abs(offset[0]), std::abs(offset[1]), std::abs(offset[2])});
    for (int slot = 1; slot < dofs.slot_count(node) && mesh.system_at(node).is_cartesian();
         ++slot) {
      for (const Dofs::Link& link : dofs.links(node, slot, 0, -1)) {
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
void add_rotations(std::span<const Point> geometry, NearNullSpace& space) {
  const int width = space.translation_count;
  for_each_index(size_of(geometry), [&](Index parameter) {
    double* modes = &space.modes[Offset{parameter} * width * space.mode_count + width];
    for (Offset from = 0; from < space.mode_count - width; ++from) {
      const Offset to = (from + 1) % 3;
      modes[from * space.mode_count + from] = -geometry[parameter][to];
      modes[to * space.mode_count + from] = geometry[parameter][from];
    }
  });
}

}  // namespace

void assemble_system(const Mesh& mesh, const Problem& problem, const Dofs& dofs,
                     BlockSystem& system, const std::function<void()>& check_elements,
                     const Progress& progress) {
  const ElementKernel general = weak_form(mesh, problem, 0).stiffness;
  const BatchKernel batched = problem.is_elastic() ? batched_elasticity(mesh, problem, 0)
                                                   : batched_poisson(mesh, problem, 0);
  system.matrix.allocate_values();
  system.load = zeros<double>(dofs.size());
  if (!assemble(mesh, dofs, batched, general, system, progress) ||
      mesh.regions[problem.region].symmetry != CoordinateSystem::Symmetry::none)
    check_elements();

  LinearSystem load_alone{{}, std::move(system.load)};
  add_boundary_terms(mesh, problem, dofs, 0, load_alone);
  system.load = std::move(load_alone.load);
  add_boundary_terms(mesh, problem, dofs, 0, system.matrix);
  require_finite(system.load);
  require_finite(row_norms(system.matrix));
}

NearNullSpace near_null_space(const Mesh& mesh, const Problem& problem, const Dofs& dofs) {
  const int width = dofs.component_count();
  const int mode_count = width == 1 ? 1 : width == 3 && problem.is_elastic() ? 6 : 3;
  NearNullSpace space{mode_count, width, zeros<double>(Offset{dofs.size()} * mode_count)};
  if (std::ranges::any_of(mesh.bases, &Basis::has_slopes))
    space.leaders.resize(dofs.parameter_count());
  for_each_index(dofs.parameter_count(), [&](Index parameter) {
    if (!space.leaders.empty())
      space.leaders[parameter] = dofs.at_node(dofs.node_of(parameter * width)) / width;
    for (int component = 0; component < width && space.is_leader(parameter); ++component)
      space.modes[(Offset{parameter} * width + component) * mode_count + component] = 1;
  });
  if (problem.is_elastic() && width > 1) add_rotations(scaled_geometry(mesh, dofs), space);
  return space;
}

}  // namespace femish
