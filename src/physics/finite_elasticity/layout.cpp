#include "physics/finite_elasticity/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "basis/auxiliary.hpp"
#include "core/error.hpp"

namespace femish::finite {
namespace {

void check_element(const Mesh& mesh, const Formulation& formulation, Index element) {
  const Index number = mesh.elements.numbers[element];
  if (mesh.basis_of(element).dimension != 3 || mesh.nodes.coordinate_count != 3) {
    throw Error(fmt::format("Finite elasticity needs 3-D elements, and element {} is not", number))
        .to_fix("for plane strain, use one layer of elements and fix its thickness");
  }
  for (int axis = 0; axis < 3 && formulation.is_from_file(); ++axis) {
    const Index own = mesh.elements.basis_for(Variable::coordinate(axis), element);
    if (mesh.bases[formulation.bases[axis][element]].interpolates_like(mesh.bases[own])) continue;
    throw not_implemented("A deformed coordinate that is not interpolated like the undeformed one")
        .to_fix(fmt::format("give dependent variable {} basis {} in element {}", axis + 1, own + 1,
                            number));
  }
}

// One order lower than the geometry, so that the constraint does not lock it: linear between the
// corners, or constant in a trilinear element.
Basis stable_pressure_basis(const Basis& geometry) {
  Basis pressure{.dimension = 3, .gauss_counts = geometry.gauss_counts};
  const bool is_linear = !geometry.has_slopes() && std::ranges::max(geometry.steps) == 1;
  if (is_linear) {
    pressure.auxiliary.degrees = {{0, 0, 0}};
    return pressure;
  }
  pressure.simplex_dimension = geometry.simplex_dimension;
  pressure.collapse = geometry.collapse;
  pressure.steps = {1, 1, 1};
  return pressure;
}

// For each node of `basis`, the local node of `geometry` at the same place, or -1.
std::vector<int> matching_nodes(const Basis& basis, const Basis& geometry) {
  const std::vector<LocalPlace> places = local_places(geometry);
  std::vector<int> matches;
  for (const LocalPlace& place : local_places(basis)) {
    const auto same = std::ranges::find(places, xi_of(basis, place), [&](const LocalPlace& other) {
      return xi_of(geometry, other);
    });
    matches.push_back(same == places.end() ? -1 : static_cast<int>(same - places.begin()));
  }
  return matches;
}

std::array<Field, 4> fields_of(const Mesh& mesh, int region, const PressureBases& pressure) {
  std::array<Field, 4> fields;
  for (int axis = 0; axis < 3; ++axis) {
    fields[axis].versions = &mesh.nodes.coordinates[axis];
    fields[axis].in = [&mesh, region, axis](Index element) -> Field::Interpolation {
      if (mesh.elements.region_of(element) != region) return {};
      const Index basis = mesh.elements.basis_for(Variable::coordinate(axis), element);
      return {&mesh.bases[basis], mesh.elements.nodes_for(basis, element),
              mesh.elements.coordinates[axis].versions[element],
              mesh.elements.scale_factors_for(basis, element)};
    };
  }
  fields[pressure_variable].has_element_parameters = true;
  fields[pressure_variable].in = [&](Index element) { return pressure.in(mesh, element); };
  return fields;
}

}  // namespace

PressureBases::PressureBases(const Mesh& mesh, const Formulation& formulation)
    : bases_(mesh.bases) {
  if (mesh.regions[formulation.region].radial_interpolation != 1) {
    throw not_implemented("Finite elasticity with a function of the first coordinate interpolated")
        .to_fix("in the .ipcoor, interpolate the coordinate itself");
  }
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    if (mesh.elements.region_of(element) != formulation.region) continue;
    check_element(mesh, formulation, element);
    elements_.push_back(element);
  }
  if (formulation.kind == Formulation::Kind::incompressible) choose(mesh, formulation);
}

void PressureBases::choose(const Mesh& mesh, const Formulation& formulation) {
  const Index own_count = size_of(mesh.bases);
  for (Index basis = 0; basis < own_count && !formulation.is_from_file(); ++basis)
    bases_.push_back(stable_pressure_basis(mesh.bases[basis]));

  pressure_bases_.assign(mesh.elements.size(), no_index);
  std::map<std::pair<Index, Index>, std::vector<int>> matches;
  for (const Index element : elements_) {
    const Index geometry = mesh.elements.bases[element];
    const Index basis = formulation.is_from_file() ? formulation.bases[pressure_variable][element]
                                                   : own_count + geometry;
    pressure_bases_[element] = basis;
    if (bases_[basis].dimension != 3 ||
        (bases_[basis].has_nodes() &&
         bases_[basis].simplex_dimension != bases_[geometry].simplex_dimension)) {
      throw Error(fmt::format("The pressure's basis {} does not fit element {}", basis + 1,
                              mesh.elements.numbers[element]))
          .to_fix("choose one of the element's shape");
    }
    if (!bases_[basis].has_nodes()) continue;
    if (mesh.elements.other_nodes.contains({element, basis})) {
      pressure_nodes_.append_at(element, mesh.elements.nodes_for(basis, element));
      continue;
    }
    std::vector<int>& locals = matches[{basis, geometry}];
    if (locals.empty()) locals = matching_nodes(bases_[basis], bases_[geometry]);
    if (std::ranges::count(locals, -1) > 0) {
      throw Error(fmt::format("Element {} lacks the nodes of the pressure's basis",
                              mesh.elements.numbers[element]))
          .to_fix("give the pressure a basis of lower order than the geometry's");
    }
    std::vector<Index> nodes;
    nodes.reserve(locals.size());
    for (const int local : locals) nodes.push_back(mesh.elements.nodes[element][local]);
    pressure_nodes_.append_at(element, nodes);
  }
}

Field::Interpolation PressureBases::in(const Mesh& mesh, Index element) const {
  if (pressure_basis(element) == nullptr) return {};
  return {pressure_basis(element),
          pressure_nodes(element),
          {},
          mesh.elements.scale_factors_for(pressure_bases_[element], element)};
}

const Basis* PressureBases::pressure_basis(Index element) const {
  if (pressure_bases_.empty() || pressure_bases_[element] == no_index) return nullptr;
  return &bases_[pressure_bases_[element]];
}

Layout::Layout(const Mesh& mesh, const Formulation& formulation)
    : PressureBases(mesh, formulation),
      Space(mesh, fields_of(mesh, formulation.region, *this)),
      kinds_(coordinate_dof_count(), Kind::value) {
  kinds_.resize(auxiliary_dof(0, 0), Kind::nodal_pressure);
  kinds_.resize(size(), Kind::element_pressure);
  std::vector<std::vector<BasisParameter>> parameters;
  for (const Basis& basis : mesh.bases) parameters.push_back(parameters_of(basis));
  for (const Index element : elements()) {
    const Index* dof = stencils()[element].data();
    for (int axis = 0; axis < 3; ++axis) {
      const Index basis = mesh.elements.basis_for(Variable::coordinate(axis), element);
      for (const BasisParameter& parameter : parameters[basis])
        kinds_[*dof++] = static_cast<Kind>(std::popcount(parameter.derivative));
    }
  }
}

std::vector<double> Layout::reference_values(const Mesh& mesh) const {
  std::vector<double> values(size());
  for_each_nodal(3, [&](const NodalParameter& at, Index dof) {
    values[dof] = mesh.nodes.coordinates[at.axis].slot(at.node, at.version, at.slot);
  });
  return values;
}

}  // namespace femish::finite
