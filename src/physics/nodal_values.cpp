#include "physics/nodal_values.hpp"

#include <algorithm>

namespace femish {
namespace {

Index dof_of(const Dofs& dofs, const Dofs::Link& link, const NodalEntry& entry) {
  return link.parameter * dofs.component_count() + entry.component;
}

void set_entries(const Mesh& mesh, const Problem& problem, const Dofs& dofs,
                 std::span<const NodalEntry> entries, const SetDof& set) {
  for (const NodalEntry& entry : entries) {
    for (const Dofs::Link& link : links_of(mesh, problem, dofs, entry))
      set(dof_of(dofs, link, entry), entry.value / link.ratio);
  }
}

void set_values(const Mesh& mesh, const Dofs& dofs, const NodeCondition& condition, double time,
                const SetDof& set) {
  for (const Index node : condition.nodes) {
    const Index first = dofs.at_node(node);
    if (first != no_index)
      set(first + condition.component, condition.value(mesh.position(node), time));
  }
}

}  // namespace

int version_count(const Mesh& mesh, const Problem& problem, Index node, int component) {
  if (problem.is_elastic()) return mesh.nodes.coordinates[component].version_count(node);
  return mesh.regions[problem.region].ties_versions ? mesh.nodes.coordinates[0].version_count(node)
                                                    : 1;
}

std::vector<Dofs::Link> links_of(const Mesh& mesh, const Problem& problem, const Dofs& dofs,
                                 const NodalEntry& entry) {
  const bool has_versions = version_count(mesh, problem, entry.node, entry.component) > 1;
  return dofs.links(entry.node, entry.slot, problem.is_elastic() ? entry.component : 0,
                    has_versions ? entry.version : -1);
}

std::vector<NodalEntry> entries_at(const Mesh& mesh, const Problem& problem, const Dofs& dofs,
                                   Index node) {
  std::vector<NodalEntry> entries;
  for (int component = 0; component < dofs.component_count(); ++component) {
    for (int version = 0; version < version_count(mesh, problem, node, component); ++version) {
      for (int slot = 0; slot < dofs.slot_count(node); ++slot)
        entries.push_back({node, component, version, slot});
    }
  }
  return entries;
}

double value_of(const Mesh& mesh, const Problem& problem, const Dofs& dofs, const NodalEntry& entry,
                std::span<const double> values) {
  const std::vector<Dofs::Link> links = links_of(mesh, problem, dofs, entry);
  return links.empty() ? 0 : links[0].ratio * values[dof_of(dofs, links[0], entry)];
}

double load_of(const Mesh& mesh, const Problem& problem, const Dofs& dofs, const NodalEntry& entry,
               std::span<const double> loads) {
  const std::vector<Dofs::Link> links = links_of(mesh, problem, dofs, entry);
  if (links.empty()) return 0;
  for (const NodalEntry& other : entries_at(mesh, problem, dofs, entry.node)) {
    if (other.component != entry.component) continue;
    if (other.version == entry.version && other.slot == entry.slot) break;
    const std::vector<Dofs::Link> earlier = links_of(mesh, problem, dofs, other);
    if (!earlier.empty() && earlier[0].parameter == links[0].parameter) return 0;
  }
  return loads[dof_of(dofs, links[0], entry)] / links[0].ratio;
}

void for_each_fixed_value(const Mesh& mesh, const Problem& problem, const Dofs& dofs, double time,
                          const SetDof& set) {
  set_entries(mesh, problem, dofs, problem.conditions.fixed_entries, set);
  const FaceDerivatives derivatives(mesh, problem, dofs);
  for (const NodeCondition& condition : problem.conditions.fixed) {
    set_values(mesh, dofs, condition, time, set);
    derivatives.set(condition, time, set);
  }
}

Array<double> starting_values(const Mesh& mesh, const Problem& problem, const Dofs& dofs,
                              double time) {
  Array<double> values(dofs.size());
  const SetDof set = [&](Index dof, double value) { values[dof] = value; };
  set_entries(mesh, problem, dofs, problem.conditions.start_entries, set);
  for (const NodeCondition& condition : problem.conditions.start) {
    set_values(mesh, dofs, condition, time, set);
    set_all_derivatives(mesh, problem, dofs, condition, time, set);
  }
  for_each_fixed_value(mesh, problem, dofs, time, set);
  return values;
}

}  // namespace femish
