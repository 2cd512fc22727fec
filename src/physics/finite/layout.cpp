#include "physics/finite/layout.hpp"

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

}  // namespace

Layout::Layout(const Mesh& mesh, const Formulation& formulation) : bases_(mesh.bases) {
  if (mesh.regions[formulation.region].radial_interpolation != 1) {
    throw not_implemented("Finite elasticity with a function of the first coordinate interpolated")
        .to_fix("in the .ipcoor, interpolate the coordinate itself");
  }
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    if (mesh.elements.region_of(element) != formulation.region) continue;
    check_element(mesh, formulation, element);
    elements_.push_back(element);
  }
  if (formulation.kind == Formulation::Kind::incompressible)
    choose_pressure_bases(mesh, formulation);
  for (const Basis& basis : bases_)
    parameters_.push_back(basis.has_nodes() ? parameters_of(basis) : std::vector<BasisParameter>());

  std::vector<LocalDof> list;
  slot_counts_.fill(std::vector<int>(mesh.nodes.size()));
  for (const Index element : elements_) {
    list_nodal(mesh, element, list);
    for (const LocalDof& local : list) {
      int& count = slot_counts_[local.parameter.axis][local.parameter.node];
      count = std::max(count, local.parameter.slot + 1);
    }
  }

  Index count = 0;
  for (int variable = 0; variable < 4; ++variable) {
    for (Index node = 0; node < mesh.nodes.size(); ++node) {
      starts_[variable].push_back(count);
      count += slot_count(variable, node) *
               (variable < 3 ? mesh.nodes.coordinates[variable].version_count(node) : 1);
    }
    starts_[variable].push_back(count);
    kinds_.resize(count, variable < 3 ? Kind::value : Kind::nodal_pressure);
  }
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    auxiliary_starts_.push_back(count);
    if (const Basis* basis = pressure_basis(element)) count += size_of(basis->auxiliary.degrees);
  }
  auxiliary_starts_.push_back(count);
  kinds_.resize(count, Kind::element_pressure);

  for (const Index element : elements_) {
    list_nodal(mesh, element, list);
    std::vector<Index> dofs;
    std::vector<double> factors;
    for (const auto& [parameter, derivative, factor] : list) {
      dofs.push_back(dof_of(parameter));
      factors.push_back(factor);
      if (parameter.axis < 3) kinds_[dofs.back()] = static_cast<Kind>(std::popcount(derivative));
    }
    for (int i = 0; i < auxiliary_count(element); ++i) {
      const Auxiliary& auxiliary = pressure_basis(element)->auxiliary;
      dofs.push_back(auxiliary_dof(element, i));
      factors.push_back(loaded_face(auxiliary, i) < 0 ? 1 : 0);
    }
    dofs_.append_at(element, dofs);
    factors_.append_at(element, factors);
  }
}

void Layout::choose_pressure_bases(const Mesh& mesh, const Formulation& formulation) {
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

void Layout::list_nodal(const Mesh& mesh, Index element, std::vector<LocalDof>& list) const {
  list.clear();
  const auto add = [&](int variable, Index basis, std::span<const Index> nodes,
                       std::span<const Index> versions) {
    const std::span<const double> factors = mesh.elements.scale_factors_for(basis, element);
    for (std::size_t i = 0; i < parameters_[basis].size(); ++i) {
      const auto [local, slot, derivative] = parameters_[basis][i];
      list.push_back({{nodes[local], variable, versions.empty() ? 0 : versions[local], slot},
                      derivative,
                      factors.empty() ? 1 : factors[i]});
    }
  };
  for (int axis = 0; axis < 3; ++axis) {
    const Index basis = mesh.elements.basis_for(Variable::coordinate(axis), element);
    add(axis, basis, mesh.elements.nodes_for(basis, element),
        mesh.elements.coordinates[axis].versions[element]);
  }
  if (!pressure_bases_.empty())
    add(pressure_variable, pressure_bases_[element], pressure_nodes(element), {});
}

int Layout::version_count(int variable, Index node) const {
  const int slots = slot_count(variable, node);
  return slots == 0 ? 0 : (starts_[variable][node + 1] - starts_[variable][node]) / slots;
}

Index Layout::dof_of(const NodalParameter& parameter) const {
  const auto [node, variable, version, slot] = parameter;
  const int slots = slot_count(variable, node);
  const Index dof = starts_[variable][node] + version * slots + slot;
  return slot < slots && dof < starts_[variable][node + 1] ? dof : no_index;
}

const Basis* Layout::pressure_basis(Index element) const {
  if (pressure_bases_.empty() || pressure_bases_[element] == no_index) return nullptr;
  return &bases_[pressure_bases_[element]];
}

std::vector<double> Layout::reference_values(const Mesh& mesh) const {
  std::vector<double> values(size());
  for_each_nodal(3, [&](const NodalParameter& at, Index dof) {
    values[dof] = mesh.nodes.coordinates[at.axis].slot(at.node, at.version, at.slot);
  });
  return values;
}

}  // namespace femish::finite
