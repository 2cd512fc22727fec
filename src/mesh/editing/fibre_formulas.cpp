#include "mesh/editing/fibre_formulas.hpp"

#include <algorithm>
#include <numbers>

#include "mesh/bases.hpp"
#include "mesh/nodal_values.hpp"
#include "mesh/regions.hpp"

namespace femish {

void set_fibre_angles(Mesh& mesh, std::span<const int> regions,
                      std::span<const Expression> angles) {
  NodalValues values;
  values.variables.resize(angles.size());
  for (const Index node : nodes_of_regions(mesh, regions)) {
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
