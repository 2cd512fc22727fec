#include "model/demands.hpp"

#include <algorithm>

#include "mesh/numbers.hpp"
#include "mesh/topology/faces.hpp"
#include "mesh/topology/lines.hpp"
#include "model/analysis.hpp"
#include "model/finite_elasticity/finite_elasticity.hpp"
#include "model/fitting.hpp"

namespace femish {
namespace {

Demands basis_demands(const std::vector<Basis>& bases) {
  Demands demands{{parameter::basis_families, size_of(bases)}, {parameter::bases, size_of(bases)}};
  for (const Basis& basis : bases) {
    const std::vector<BasisParameter> parameters = parameters_of(basis);
    int slot_count = 1;
    for (const BasisParameter& parameter : parameters)
      slot_count = std::max(slot_count, parameter.slot + 1);
    demands = std::move(demands) +
              Demands{{parameter::xi_directions, basis.dimension},
                      {parameter::element_nodes, basis.node_count()},
                      {parameter::element_dofs, size_of(parameters)},
                      {parameter::gauss_points, basis.gauss_point_count()},
                      {parameter::nodal_values, slot_count},
                      {parameter::auxiliary_parameters, size_of(basis.auxiliary.degrees)}};
  }
  return demands;
}

// The most nodes, and the most elements, in any one region.
MeshCounts largest_region(const Mesh& mesh) {
  if (mesh.regions.size() == 1) return {mesh.nodes.size(), mesh.elements.size()};
  MeshCounts most{};
  for (int region = 0; region < size_of(mesh.regions); ++region) {
    MeshCounts counts{};
    for (Index node = 0; node < mesh.nodes.size(); ++node)
      counts.nodes += mesh.nodes.is_in(node, region) ? 1 : 0;
    for (Index element = 0; element < mesh.elements.size(); ++element) {
      counts.elements += mesh.elements.region_of(element) == region ? 1 : 0;
    }
    most = {std::max(most.nodes, counts.nodes), std::max(most.elements, counts.elements)};
  }
  return most;
}

// NKM is asked for only beyond what the bases ask, so that a listing shows one value for each
// basis.
Demands nodal_demands(const Nodes& nodes, const Demands& of_bases) {
  if (nodes.size() == 0) return {};
  int slot_count = 1;
  int version_count = 1;
  for (const Variable variable : nodes.variables()) {
    slot_count = std::max(slot_count, nodes[variable].slot_count);
    for (Index node = 0; node < nodes.size() && !nodes[variable].version_starts.empty(); ++node) {
      version_count = std::max(version_count, nodes[variable].version_count(node));
    }
  }
  Demands demands{{parameter::coordinates, size_of(nodes.variables())},
                  {parameter::versions, version_count}};
  const auto covers = [&](const Demand& demand) {
    return demand.parameter == parameter::nodal_values && demand.amount >= slot_count;
  };
  if (std::none_of(of_bases.begin(), of_bases.end(), covers))
    demands.push_back({parameter::nodal_values, slot_count});
  return demands;
}

Demands count_demands(MeshCounts counts, MeshCounts highest_numbers) {
  return {{parameter::nodes_in_region, counts.nodes},
          {parameter::highest_node, highest_numbers.nodes},
          {parameter::elements_in_region, counts.elements},
          {parameter::highest_element, highest_numbers.elements}};
}

Demands carried_usage(const Mesh& mesh) {
  const Topology topology(mesh);
  const Offset lines = Lines(mesh).size();
  const Offset faces = Faces(mesh).size();
  Demands usage{{parameter::lines, lines},
                {parameter::lines_in_region, lines},
                {parameter::faces, faces},
                {parameter::faces_in_region, faces},
                {parameter::elements_at_node, topology.most_elements_at_a_node()}};
  for (const Basis& basis : mesh.bases) {
    usage.push_back({parameter::basis_derivatives, std::array{3, 6, 11}[basis.dimension - 1]});
  }
  return usage;
}

}  // namespace

Demands demands_of(const Mesh& mesh) {
  const Demands of_bases = basis_demands(mesh.bases);
  return count_demands(largest_region(mesh), {highest_number(mesh.nodes.numbers),
                                              highest_number(mesh.elements.numbers)}) +
         of_bases + nodal_demands(mesh.nodes, of_bases) +
         Demands{{parameter::regions, size_of(mesh.regions)}};
}

Demands demands_of(const RegularMesh& plan) {
  const MeshCounts counts = count(plan);
  return count_demands(counts, counts) + basis_demands({plan.basis}) +
         Demands{{parameter::coordinates, plan.basis.dimension}, {parameter::versions, 1}};
}

Demands dof_demands(Index dof_count) {
  return {{parameter::dofs, dof_count},
          {parameter::dofs_in_region, dof_count},
          {parameter::matrix_rows, dof_count}};
}

Demands usage_of(const Model& model) {
  const Equations& equations = model.analysis().equations;
  Demands usage = demands_of(model.mesh) + carried_usage(model.mesh) +
                  Demands{{parameter::coordinates, model.mesh.nodes.coordinate_count}} +
                  data_demands(model.fitting->data.size());
  if (const FiniteElasticity* problem = finite_problem(model))
    return usage + dof_demands(problem->layout->size()) + problem->matrix_demands +
           Demands{{parameter::problems, 1}, {parameter::variable_kinds, 2}};
  if (!model.analysis().space && !model.is_imported()) return usage;
  for (const StoredMatrix* matrix : {&equations.stiffness, &equations.reduced_stiffness}) {
    if (matrix->storage() == model.analysis().settings.storage || matrix->arrays().row_count == 0)
      continue;
    usage = std::move(usage) +
            matrix->demands(*matrix->compressed_rows(), model.analysis().settings.storage);
  }
  return usage + dof_demands(model.is_imported() ? equations.order() : model.space().size()) +
         equations.stiffness.usage() + equations.reduced_stiffness.usage() + equations.unformed +
         Demands{{parameter::unknowns, size_of(equations.reduced_load)},
                 {parameter::problems, 1},
                 {parameter::variable_kinds, 2},
                 {parameter::use_sparse, 1}};
}

}  // namespace femish
