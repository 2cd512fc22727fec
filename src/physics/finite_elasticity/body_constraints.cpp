#include "physics/finite_elasticity/body_constraints.hpp"

#include <algorithm>

namespace femish::finite {
namespace {

double extent_of(const Body& body) {
  const Mesh& mesh = body.mesh;
  const Point first = mesh.position(mesh.elements.nodes[body.layout.elements().front()].front());
  double extent = 0;
  for (const Index element : body.layout.elements()) {
    for (const Index node : mesh.elements.nodes[element]) {
      const Point offset = mesh.position(node) - first;
      extent = std::max(extent, dot(offset, offset));
    }
  }
  return std::sqrt(extent);
}

// Elements close up at a node on the axis only while its distance from the axis is 0.
bool closes_apex(const Body& body, const NodalParameter& parameter) {
  using Kind = CoordinateSystem::Kind;
  const CoordinateSystem& system = body.system();
  const int axis = system.kind == Kind::cylindrical ? 0 : system.kind == Kind::prolate ? 1 : 2;
  return !system.is_cartesian() && parameter.axis == axis && parameter.slot == 0 &&
         system.is_on_axis(body.mesh.nodes.coordinates_of(parameter.node));
}

}  // namespace

Constraints body_constraints(const Body& body, const VersionMapping* mapping,
                             const std::vector<bool>& is_prescribed) {
  const Layout& layout = body.layout;
  const bool is_from_file = body.formulation.is_from_file();
  Constraints constraints(layout.size());
  tie_versions(
      body.mesh, layout,
      std::array{Variable::coordinate(0), Variable::coordinate(1), Variable::coordinate(2)},
      {body.formulation.region, mapping, !is_from_file}, constraints);
  std::vector<Index> node_of(layout.size(), body.mesh.nodes.size());
  layout.for_each_nodal(3, [&](const NodalParameter& parameter, Index dof) {
    node_of[dof] = parameter.node;
    if (!is_from_file && closes_apex(body, parameter)) constraints.hold(dof);
  });
  for (Index dof = 0; dof < layout.size(); ++dof) {
    if (is_prescribed[dof]) constraints.fix(dof);
  }

  // The coordinates go node by node, which keeps an element's entries close together.
  std::vector<bool> is_used(layout.size());
  for (const Index element : layout.elements()) {
    const std::span<const Index> dofs = layout.stencils()[element];
    for (std::size_t i = 0; i < dofs.size(); ++i) {
      if (layout.stencils().factor(element, i) != 0) is_used[dofs[i]] = true;
    }
  }
  std::vector<Index> order = first_indices(layout.size());
  std::erase_if(order, [&](Index dof) { return !is_used[dof]; });
  std::ranges::stable_sort(order, {}, [&](Index dof) { return node_of[dof]; });
  constraints.close(order);
  return constraints;
}

// A derivative counts through its scale factor, and an angle as it is.
MovementNorm::MovementNorm(const Body& body, const Constraints& constraints)
    : weights_(constraints.unknown_count()) {
  const Layout& layout = body.layout;
  std::vector<double> units(layout.size());
  const double extent = extent_of(body);
  const CoordinateSystem& system = body.system();
  layout.for_each_nodal(3, [&](const NodalParameter& parameter, Index dof) {
    const bool is_length =
        !system.is_angle(parameter.axis) && system.kind != CoordinateSystem::Kind::prolate;
    units[dof] = is_length && extent > 0 ? 1 / extent : 1;
  });
  for (const Index element : layout.elements()) {
    const std::span<const Index> dofs = layout.stencils()[element];
    for (std::size_t i = 0; i < dofs.size(); ++i) {
      const Index unknown = constraints.unknown_at(dofs[i]);
      if (unknown == no_index) continue;
      weights_[unknown] = std::max(weights_[unknown],
                                   std::abs(layout.stencils().factor(element, i)) * units[dofs[i]]);
    }
  }
}

double MovementNorm::operator()(std::span<const double> update) const {
  double sum = 0;
  for (std::size_t i = 0; i < weights_.size(); ++i) sum += std::pow(weights_[i] * update[i], 2);
  return std::sqrt(sum / std::max(1, size_of(weights_)));
}

}  // namespace femish::finite
