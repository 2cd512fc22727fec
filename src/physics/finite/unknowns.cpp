#include "physics/finite/unknowns.hpp"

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

Unknowns::Unknowns(const Body& body, const VersionMapping* mapping,
                   const std::vector<bool>& is_prescribed)
    : unknown_of_(body.layout.size(), no_index),
      leaders_(first_indices(body.layout.size())),
      coefficients_(body.layout.size(), 1) {
  const Layout& layout = body.layout;
  const std::array coordinates{Variable::coordinate(0), Variable::coordinate(1),
                               Variable::coordinate(2)};
  const VersionTies ties(body.mesh, body.formulation.region, coordinates, mapping,
                         VersionTies::Unused::follows_node, !body.formulation.is_from_file());

  // These three are by leader.
  std::vector<bool> is_held(layout.size());
  std::vector<bool> is_used(layout.size());
  std::vector<Index> prescribed(layout.size(), no_index);
  layout.for_each_nodal(3, [&](const NodalParameter& parameter, Index dof) {
    const VersionTies::Link link = ties.link(parameter);
    const Index leader = layout.dof_of(link.leader);
    if (leader != no_index) {
      leaders_[dof] = leader;
      coefficients_[dof] = link.coefficient;
    }
    if (link.is_held || leader == no_index ||
        (!body.formulation.is_from_file() && closes_apex(body, parameter)))
      is_held[leaders_[dof]] = true;
  });
  for (const Index element : layout.elements()) {
    const std::span<const Index> dofs = layout.dofs(element);
    for (std::size_t i = 0; i < dofs.size(); ++i) {
      if (layout.factors(element)[i] != 0) is_used[leaders_[dofs[i]]] = true;
    }
  }
  for (Index dof = layout.size() - 1; dof >= 0; --dof) {
    if (is_prescribed[dof]) prescribed[leaders_[dof]] = dof;
  }

  // The coordinates go node by node, which keeps an element's entries close together.
  std::vector<Index> order = first_indices(layout.size());
  std::vector<Index> node_of(layout.size(), body.mesh.nodes.size());
  layout.for_each_nodal(3, [&](const NodalParameter& at, Index dof) { node_of[dof] = at.node; });
  std::ranges::stable_sort(order, {}, [&](Index dof) { return node_of[dof]; });
  Index count = 0;
  for (const Index dof : order) {
    const Index leader = leaders_[dof];
    if (prescribed[leader] != no_index) {
      if (!is_prescribed[dof]) followers_.emplace_back(dof, prescribed[leader]);
    } else if (is_used[leader] && !is_held[leader]) {
      if (unknown_of_[leader] == no_index) unknown_of_[leader] = count++;
      unknown_of_[dof] = unknown_of_[leader];
    }
  }
  weights_.resize(count);
  weigh(body);
}

// A derivative counts through its scale factor, and an angle as it is.
void Unknowns::weigh(const Body& body) {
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
    const std::span<const Index> dofs = layout.dofs(element);
    for (std::size_t i = 0; i < dofs.size(); ++i) {
      const Index unknown = unknown_of_[dofs[i]];
      if (unknown == no_index) continue;
      weights_[unknown] =
          std::max(weights_[unknown], std::abs(layout.factors(element)[i]) * units[dofs[i]]);
    }
  }
}

void Unknowns::spread(std::span<double> changes) const {
  for (const auto& [dof, prescribed] : followers_)
    changes[dof] = changes[prescribed] * coefficients_[dof] / coefficients_[prescribed];
}

std::vector<double> Unknowns::reduced(std::span<const double> residual) const {
  std::vector<double> sums(size());
  for (Index dof = 0; dof < size_of(residual); ++dof) {
    if (unknown_of_[dof] != no_index) sums[unknown_of_[dof]] += coefficients_[dof] * residual[dof];
  }
  return sums;
}

double Unknowns::size_of_update(std::span<const double> update) const {
  double sum = 0;
  for (Index unknown = 0; unknown < size(); ++unknown)
    sum += std::pow(weights_[unknown] * update[unknown], 2);
  return std::sqrt(sum / std::max(1, size()));
}

}  // namespace femish::finite
