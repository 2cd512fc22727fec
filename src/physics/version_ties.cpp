#include "physics/version_ties.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>

#include "mesh/topology.hpp"

namespace femish {
namespace {

// The edge or face along which a derivative points: its own node, then those it leads to.
struct Entity {
  std::array<Index, 4> nodes{no_index, no_index, no_index, no_index};
  double sign = 1;  // of the derivative, against one that points away from its node
};

// Nothing if the edge or face is collapsed.
std::optional<Entity> entity_of(const Mesh& mesh, Index element, Index basis_index,
                                const BasisParameter& parameter, const LocalPlace& own) {
  const Basis& basis = mesh.bases[basis_index];
  const std::span<const Index> nodes = mesh.elements.nodes_for(basis_index, element);
  const auto across = [&](unsigned directions) {
    LocalPlace place = own;
    for (int i = 0; i < 3; ++i) {
      if (((directions & parameter.derivative) >> i & 1) != 0) place[i] = 1 - place[i];
    }
    return nodes[node_at(basis, place)];
  };
  Entity entity;
  entity.nodes[0] = across(0);
  for (int i = 0; i < 3; ++i) {
    const unsigned direction = 1U << i;
    if ((parameter.derivative & direction) == 0) continue;
    bool is_collapsed = true;
    for (unsigned others = 0; others < 8; ++others) {
      is_collapsed = is_collapsed && across(others) == across(others ^ direction) &&
                     !(i == 0 && can_circle(mesh, element, across(others)));
    }
    if (is_collapsed) return std::nullopt;
    entity.nodes[1 + i] = across(direction);
    if (own[i] != 0) entity.sign = -entity.sign;
  }
  std::sort(entity.nodes.begin() + 1, entity.nodes.end());
  return entity;
}

double& stored(Nodes& nodes, const NodalParameter& parameter) {
  NodalVariable& variable = nodes.coordinates[parameter.axis];
  return variable.at(parameter.node)[parameter.version * variable.slot_count + parameter.slot];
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

VersionTies::VersionTies(const Mesh& mesh, int region, std::span<const Variable> variables,
                         const VersionMapping* mapping, Unused unused, bool is_always_continuous) {
  if (mapping != nullptr && mapping->region != region) mapping = nullptr;
  if (mapping == nullptr && !mesh.regions[region].ties_versions && !is_always_continuous) return;

  for (int axis = 0; axis < size_of(variables); ++axis) {
    const NodalVariable& variable = mesh.nodes[variables[axis]];
    const bool shares_values = mapping == nullptr || !mapping->maps_positions;
    for (Index node = 0; node < mesh.nodes.size() && shares_values; ++node) {
      for (int version = 1; version < variable.version_count(node); ++version) {
        tie({{node, axis, version}, {node, axis}});
      }
    }
    if (mapping == nullptr) tie_by_elements(mesh, region, variables[axis], axis, unused);
  }
  if (mapping == nullptr) return;

  const auto exists = [&](const NodalParameter& parameter) {
    if (parameter.axis >= size_of(variables) || parameter.node >= mesh.nodes.size()) return false;
    const NodalVariable& variable = mesh.nodes[variables[parameter.axis]];
    return parameter.version < variable.version_count(parameter.node) &&
           parameter.slot < variable.slot_count;
  };
  for (const Tie& given : mapping->ties) {
    if (exists(given.parameter) && exists(given.target)) tie(given);
  }
}

VersionTies::Link VersionTies::link(const NodalParameter& parameter) const {
  Link link{parameter};
  for (auto step = steps_.find(parameter); step != steps_.end(); step = steps_.find(link.leader)) {
    if (step->second.leader == link.leader) return {link.leader, link.coefficient, true};
    link = {step->second.leader, link.coefficient * step->second.coefficient};
  }
  return link;
}

// A leader has a step only if it is held, and then the step leads to itself.
void VersionTies::hold(const NodalParameter& parameter) {
  const NodalParameter leader = link(parameter).leader;
  steps_[leader] = {leader, 1, true};
}

void VersionTies::tie(const Tie& tie) {
  if (tie.coefficient == 0) return hold(tie.parameter);
  const Link own = link(tie.parameter);
  const Link other = link(tie.target);
  const double ratio = tie.coefficient * other.coefficient / own.coefficient;
  if (own.leader == other.leader) {
    // Ties that contradict each other leave room for no change but 0.
    if (std::abs(ratio - 1) > 1e-10) hold(own.leader);
    return;
  }
  if (other.leader < own.leader) {
    steps_[own.leader] = {other.leader, ratio};
  } else {
    steps_[other.leader] = {own.leader, 1 / ratio};
  }
  if (own.is_held || other.is_held) hold(own.leader);
}

void VersionTies::tie_by_elements(const Mesh& mesh, int region, Variable variable, int axis,
                                  Unused unused) {
  std::vector<std::vector<BasisParameter>> parameters;
  std::vector<std::vector<LocalPlace>> places;
  for (const Basis& basis : mesh.bases) {
    parameters.push_back(parameters_of(basis));
    places.push_back(local_places(basis));
  }
  const NodalVariable& nodal = mesh.nodes[variable];
  std::set<std::pair<Index, int>> used_versions;
  std::map<std::array<Index, 4>, std::pair<NodalParameter, double>> first_along;
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    const Index basis = mesh.elements.basis_for(variable, element);
    if (mesh.elements.region_of(element) != region || basis == no_index) continue;
    const std::span<const Index> nodes = mesh.elements.nodes_for(basis, element);
    const std::span<const Index> versions = mesh.elements[variable].versions[element];
    for (const BasisParameter& local : parameters[basis]) {
      const NodalParameter own{nodes[local.node], axis, versions.empty() ? 0 : versions[local.node],
                               local.slot};
      const bool has_versions = nodal.version_count(own.node) > 1;
      if (has_versions) used_versions.emplace(own.node, own.version);
      if (local.derivative == 0) continue;
      const auto entity = entity_of(mesh, element, basis, local, places[basis][local.node]);
      if (!entity) {
        hold(own);
      } else if (has_versions) {
        const auto [first, sign] =
            first_along.try_emplace(entity->nodes, own, entity->sign).first->second;
        if (first.version != own.version) tie({own, first, sign * entity->sign});
      }
    }
  }

  for (Index node = 0; node < mesh.nodes.size(); ++node) {
    const int count = nodal.version_count(node);
    for (int version = 0; version < count && count > 1; ++version) {
      if (used_versions.contains({node, version})) continue;
      for (int slot = unused == Unused::pins_node ? 0 : 1; slot < nodal.slot_count; ++slot) {
        hold({node, axis, version, slot});
      }
    }
  }
}

}  // namespace femish
