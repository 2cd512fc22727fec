#include "mesh/fibre_formulas.hpp"

#include <algorithm>
#include <numbers>

#include "mesh/nodal_values.hpp"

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

void set_fibre_angles(Mesh& mesh, std::span<const int> regions,
                      std::span<const Expression> angles) {
  NodalValues values;
  values.variables.resize(angles.size());
  for (Index node = 0; node < mesh.nodes.size(); ++node) {
    if (std::ranges::none_of(regions, [&](int region) { return mesh.nodes.is_in(node, region); }))
      continue;
    values.numbers.push_back(mesh.nodes.numbers[node]);
    for (std::size_t i = 0; i < angles.size(); ++i)
      values.variables[i].add_node(1)[0] = angles[i](mesh.position(node)) * std::numbers::pi / 180;
  }
  if (mesh.regions.size() == 1) keep_variables(mesh, Variable::Kind::fibre, size_of(angles));
  set_values(mesh.nodes, Variable::Kind::fibre, 0, values);

  Elements elements;
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    ElementRecord record = mesh.elements.record(element);
    if (std::ranges::count(regions, record.region) > 0)
      record.fibres.assign(angles.size(),
                           {basis_without_slopes(mesh, mesh.elements.bases[element])});
    elements.push_back(record);
  }
  mesh.elements = std::move(elements);
}

}  // namespace femish
