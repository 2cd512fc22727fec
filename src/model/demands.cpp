#include "model/demands.hpp"

#include "mesh/topology.hpp"
#include "physics/dofs.hpp"

namespace femish {
namespace {

Demands basis_demands(const std::vector<Basis>& bases) {
  Demands demands{{parameter::basis_families, size_of(bases)}, {parameter::bases, size_of(bases)}};
  for (const Basis& basis : bases) {
    demands = std::move(demands) + Demands{{parameter::xi_directions, basis.dimension},
                                           {parameter::element_nodes, basis.node_count()},
                                           {parameter::element_dofs, basis.node_count()},
                                           {parameter::gauss_points, basis.gauss_point_count()}};
  }
  return demands;
}

Demands count_demands(MeshCounts counts, MeshCounts highest_numbers) {
  return {{parameter::nodes_in_region, counts.nodes},
          {parameter::highest_node, highest_numbers.nodes},
          {parameter::elements_in_region, counts.elements},
          {parameter::highest_element, highest_numbers.elements}};
}

Offset highest(std::span<const Index> numbers) { return numbers.empty() ? 0 : numbers.back(); }

Demands carried_usage(const Mesh& mesh) {
  const Topology topology(mesh);
  const Offset lines = topology.line_count();
  const Offset faces = topology.face_count();
  Demands usage{{parameter::regions, 1},
                {parameter::lines, lines},
                {parameter::lines_in_region, lines},
                {parameter::faces, faces},
                {parameter::faces_in_region, faces},
                {parameter::elements_at_node, topology.most_elements_at_a_node()}};
  for (const Basis& basis : mesh.bases) {
    usage.push_back({parameter::auxiliary_parameters, 0});
    usage.push_back({parameter::basis_derivatives, std::array{3, 6, 11}[basis.dimension - 1]});
  }
  return usage;
}

}  // namespace

Demands demands_of(const Mesh& mesh) {
  Demands demands = count_demands({mesh.nodes.size(), mesh.elements.size()},
                                  {highest(mesh.nodes.numbers), highest(mesh.elements.numbers)});
  int slot_count = 1;
  for (const NodalVariable& coordinate : mesh.nodes.coordinates) {
    slot_count = std::max(slot_count, coordinate.slot_count);
  }
  if (mesh.nodes.size() > 0) {
    demands.push_back({parameter::coordinates, mesh.nodes.coordinate_count});
    demands.push_back({parameter::nodal_values, slot_count});
  }
  return demands + basis_demands(mesh.bases);
}

Demands demands_of(const RegularMesh& plan) {
  const MeshCounts counts = count(plan);
  return count_demands(counts, counts) + basis_demands({plan.basis}) +
         Demands{{parameter::coordinates, plan.basis.dimension}, {parameter::nodal_values, 1}};
}

Demands dof_demands(Index dof_count) {
  return {{parameter::dofs, dof_count},
          {parameter::dofs_in_region, dof_count},
          {parameter::matrix_rows, dof_count}};
}

Demands usage_of(const Model& model) {
  const Equations& equations = model.equations;
  Demands usage = demands_of(model.mesh) + carried_usage(model.mesh) +
                  Demands{{parameter::coordinates, model.mesh.nodes.coordinate_count}};
  if (!model.problem && !model.is_imported()) return usage;
  return usage + dof_demands(model.is_imported() ? equations.order() : Dofs(model.mesh).size()) +
         equations.stiffness.usage() + equations.reduced_stiffness.usage() +
         Demands{{parameter::unknowns, size_of(equations.reduced_load)},
                 {parameter::problems, 1},
                 {parameter::variable_kinds, 2},
                 {parameter::use_sparse, 1}};
}

}  // namespace femish
