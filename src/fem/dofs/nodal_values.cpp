#include "fem/dofs/nodal_values.hpp"

#include "fem/dofs/face_derivatives.hpp"

#include <algorithm>

namespace femish {
namespace {

Index dof_of(const Space& space, const Space::Link& link, const NodalEntry& entry) {
  return link.parameter * space.component_count() + entry.component;
}

void set_entries(const Mesh& mesh, const Problem& problem, const Space& space,
                 std::span<const NodalEntry> entries, const SetDof& set) {
  for (const NodalEntry& entry : entries) {
    for (const Space::Link& link : links_of(mesh, problem, space, entry))
      set(dof_of(space, link, entry), entry.value / link.ratio);
  }
}

void set_values(const Mesh& mesh, const Space& space, const NodeCondition& condition, double time,
                const SetDof& set) {
  for (const Index node : condition.nodes) {
    const Index first = space.at_node(node);
    if (first != no_index)
      set(first + condition.component, condition.value(mesh.position(node), time));
  }
}

}  // namespace

int version_count(const Mesh& mesh, const Problem& problem, Index node, int component) {
  if (problem.moves_body()) return mesh.nodes.coordinates[component].version_count(node);
  return mesh.regions[problem.region].ties_versions ? mesh.nodes.coordinates[0].version_count(node)
                                                    : 1;
}

std::vector<Space::Link> links_of(const Mesh& mesh, const Problem& problem, const Space& space,
                                  const NodalEntry& entry) {
  const bool has_versions = version_count(mesh, problem, entry.node, entry.component) > 1;
  return space.links(entry.node, entry.slot, problem.moves_body() ? entry.component : 0,
                     has_versions ? entry.version : -1);
}

std::vector<NodalEntry> entries_at(const Mesh& mesh, const Problem& problem, const Space& space,
                                   Index node) {
  std::vector<NodalEntry> entries;
  for (int component = 0; component < space.component_count(); ++component) {
    for (int version = 0; version < version_count(mesh, problem, node, component); ++version) {
      for (int slot = 0; slot < space.slot_count(node); ++slot)
        entries.push_back({node, component, version, slot});
    }
  }
  return entries;
}

double value_of(const Mesh& mesh, const Problem& problem, const Space& space,
                const NodalEntry& entry, std::span<const double> values) {
  const std::vector<Space::Link> links = links_of(mesh, problem, space, entry);
  return links.empty() ? 0 : links[0].ratio * values[dof_of(space, links[0], entry)];
}

double load_of(const Mesh& mesh, const Problem& problem, const Space& space,
               const NodalEntry& entry, std::span<const double> loads) {
  const std::vector<Space::Link> links = links_of(mesh, problem, space, entry);
  if (links.empty()) return 0;
  for (const NodalEntry& other : entries_at(mesh, problem, space, entry.node)) {
    if (other.component != entry.component) continue;
    if (other.version == entry.version && other.slot == entry.slot) break;
    const std::vector<Space::Link> earlier = links_of(mesh, problem, space, other);
    if (!earlier.empty() && earlier[0].parameter == links[0].parameter) return 0;
  }
  return loads[dof_of(space, links[0], entry)] / links[0].ratio;
}

Constraints constraints_of(const Discretisation& on) {
  const auto& [mesh, problem, space, time] = on;
  Constraints constraints(space.size());
  const SetDof fix = [&](Index dof, double value) { constraints.fix(dof, value); };
  set_entries(mesh, problem, space, problem.conditions.fixed_entries, fix);
  const FaceDerivatives derivatives(mesh, problem, space);
  for (const NodeCondition& condition : problem.conditions.fixed) {
    set_values(mesh, space, condition, time, fix);
    derivatives.set(condition, time, fix);
  }
  constraints.close();
  return constraints;
}

Array<double> starting_values(const Discretisation& on) {
  const auto& [mesh, problem, space, time] = on;
  Array<double> values(space.size());
  const SetDof set = [&](Index dof, double value) { values[dof] = value; };
  set_entries(mesh, problem, space, problem.conditions.start_entries, set);
  for (const NodeCondition& condition : problem.conditions.start) {
    set_values(mesh, space, condition, time, set);
    set_all_derivatives(mesh, problem, space, condition, time, set);
  }
  constraints_of(on).put_fixed_values(values);
  return values;
}

}  // namespace femish
