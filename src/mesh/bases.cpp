#include "mesh/bases.hpp"

#include <algorithm>

namespace femish {

Index found_or_added(Mesh& mesh, const Basis& basis) {
  const auto index = static_cast<Index>(std::ranges::find(mesh.bases, basis) - mesh.bases.begin());
  if (index == size_of(mesh.bases)) mesh.bases.push_back(basis);
  return index;
}

Index basis_without_slopes(Mesh& mesh, Index geometry) {
  if (!mesh.bases[geometry].has_slopes()) return geometry;
  Basis basis = mesh.bases[geometry];
  basis.slopes = {};
  basis.drops_cross_derivative = false;
  basis.scaling = Scaling::unit;
  basis.derivative_order.clear();
  basis.collapse.is_hermite_simplex = false;
  return found_or_added(mesh, basis);
}

std::vector<std::vector<Side>> sides_by_basis(const Mesh& mesh) {
  std::vector<std::vector<Side>> sides;
  for (const Basis& basis : mesh.bases) sides.push_back(sides_of(basis));
  return sides;
}

std::vector<std::vector<Edge>> edges_by_basis(const Mesh& mesh) {
  std::vector<std::vector<Edge>> edges;
  for (const Basis& basis : mesh.bases) edges.push_back(edges_of(basis));
  return edges;
}

bool has_straight_edges(const Mesh& mesh) {
  const auto is_linear = [](const Basis& basis) {
    return !basis.has_slopes() && std::ranges::max(basis.steps) <= 1;
  };
  return std::ranges::all_of(mesh.bases, is_linear) &&
         std::ranges::all_of(mesh.regions, &CoordinateSystem::is_cartesian);
}

}  // namespace femish
