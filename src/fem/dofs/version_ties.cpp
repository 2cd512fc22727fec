#include "fem/dofs/version_ties.hpp"

#include <algorithm>
#include <set>

#include "fem/dofs/derivative_entity.hpp"

namespace femish {
namespace {

double& stored(Nodes& nodes, const NodalParameter& parameter) {
  NodalVariable& variable = nodes.coordinates[parameter.axis];
  return variable.at(parameter.node)[parameter.version * variable.slot_count + parameter.slot];
}

void tie_by_elements(const Mesh& mesh, const Space& space, std::span<const Variable> variables,
                     const VersionRules& rules, Constraints& constraints) {
  std::vector<std::vector<Reach>> reaches;
  for (const Basis& basis : mesh.bases) reaches.push_back(reaches_of(basis));
  std::set<std::tuple<Index, int, int>> used_versions;

  for (int axis = 0; axis < size_of(variables); ++axis) {
    std::map<DerivativeEntity::Key, std::pair<NodalParameter, double>> first_along;
    for (Index element = 0; element < mesh.elements.size(); ++element) {
      const Index basis = mesh.elements.basis_for(variables[axis], element);
      if (mesh.elements.region_of(element) != rules.region || basis == no_index) continue;
      const std::span<const Index> nodes = mesh.elements.nodes_for(basis, element);
      const std::span<const Index> versions = mesh.elements[variables[axis]].versions[element];
      for (const Reach& reach : reaches[basis]) {
        const auto [local, slot, derivative] = reach.parameter;
        const NodalParameter own{nodes[local], axis, versions.empty() ? 0 : versions[local], slot};
        const bool has_versions = space.version_count(axis, own.node) > 1;
        if (has_versions) used_versions.emplace(own.node, axis, own.version);
        if (derivative == 0 || space.dof_of(own) == no_index) continue;
        const auto entity = entity_along(mesh, element, nodes, reach);
        if (!entity) constraints.hold(space.dof_of(own));
        if (!entity || !has_versions) continue;
        const auto [first, sign] =
            first_along.try_emplace(entity->key, own, entity->sign).first->second;
        if (first.version != own.version)
          constraints.tie(space.dof_of(own), space.dof_of(first), sign * entity->sign);
      }
    }
  }
  space.for_each_nodal(size_of(variables), [&](const NodalParameter& at, Index dof) {
    if (space.version_count(at.axis, at.node) > 1 &&
        !used_versions.contains({at.node, at.axis, at.version}) &&
        (at.slot > 0 || rules.unused_version_pins_node))
      constraints.hold(dof);
  });
}

}  // namespace

void apply_mapping(const VersionMapping& mapping, Nodes& nodes) {
  for (Index node = 0; node < nodes.size() && !mapping.maps_positions; ++node) {
    for (int axis = 0; axis < nodes.coordinate_count && nodes.is_in(node, mapping.region); ++axis) {
      for (int version = 1; version < nodes.coordinates[axis].version_count(node); ++version) {
        stored(nodes, {node, axis, version}) = stored(nodes, {node, axis});
      }
    }
  }
  // A target may itself be mapped, later in the file. No chain is longer than the list.
  bool has_changed = true;
  for (std::size_t pass = 0; has_changed && pass < mapping.ties.size(); ++pass) {
    has_changed = false;
    for (const Tie& tie : mapping.ties) {
      const double value = tie.coefficient * stored(nodes, tie.target);
      has_changed = has_changed || value != stored(nodes, tie.parameter);
      stored(nodes, tie.parameter) = value;
    }
  }
}

VersionMapping following_nodes(VersionMapping mapping, std::span<const Index> new_of_old,
                               const Nodes& nodes) {
  for (Tie& tie : mapping.ties) {
    for (NodalParameter* end : {&tie.parameter, &tie.target}) end->node = new_of_old[end->node];
  }
  const auto is_gone = [&](const NodalParameter& end) {
    return end.node == no_index ||
           end.version >= nodes.coordinates[end.axis].version_count(end.node);
  };
  std::erase_if(mapping.ties,
                [&](const Tie& tie) { return is_gone(tie.parameter) || is_gone(tie.target); });
  return mapping;
}

void tie_versions(const Mesh& mesh, const Space& space, std::span<const Variable> variables,
                  const VersionRules& rules, Constraints& constraints) {
  const bool is_mapped = rules.mapping != nullptr && rules.mapping->region == rules.region;
  if (!is_mapped && !mesh.regions[rules.region].ties_versions && !rules.is_always_continuous)
    return;
  if (!is_mapped || !rules.mapping->maps_positions) {
    space.for_each_nodal(size_of(variables), [&](const NodalParameter& at, Index dof) {
      if (at.version > 0 && at.slot == 0) constraints.tie(dof, space.dof_of({at.node, at.axis}));
    });
  }
  if (!is_mapped) return tie_by_elements(mesh, space, variables, rules, constraints);
  for (const Tie& tie : rules.mapping->ties) {
    if (std::max(tie.parameter.axis, tie.target.axis) >= size_of(variables)) continue;
    const Index dof = space.dof_of(tie.parameter);
    const Index target = space.dof_of(tie.target);
    if (dof != no_index && target != no_index) constraints.tie(dof, target, tie.coefficient);
  }
}

}  // namespace femish
