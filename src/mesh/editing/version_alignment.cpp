#include "mesh/editing/version_alignment.hpp"

#include <algorithm>
#include <map>

namespace femish {
namespace {

using Combination = std::array<Index, 3>;                        // a version of each coordinate
using Combinations = std::map<Index, std::vector<Combination>>;  // by node, then by new version

// For the nodes that have several versions. A coordinate that runs out of them repeats its last.
Combinations plain_combinations(const Nodes& nodes, std::span<const Index> chosen) {
  Combinations combinations;
  for (const Index node : chosen) {
    Combination last{};
    for (int axis = 0; axis < nodes.coordinate_count; ++axis)
      last[axis] = nodes.coordinates[axis].version_count(node) - 1;
    const Index highest = std::ranges::max(last);
    for (Index version = 0; highest > 0 && version <= highest; ++version) {
      combinations[node].push_back(
          {std::min(version, last[0]), std::min(version, last[1]), std::min(version, last[2])});
    }
  }
  return combinations;
}

// Has an element's coordinates name the combinations that they use, and adds any that are new.
void use_combinations(std::span<const Index> nodes, std::span<Interpolation> parts,
                      Combinations& combinations) {
  for (std::size_t local = 0; local < nodes.size(); ++local) {
    const auto known = combinations.find(nodes[local]);
    if (known == combinations.end()) continue;
    Combination used{};
    for (std::size_t axis = 0; axis < parts.size(); ++axis) {
      parts[axis].versions.resize(nodes.size());
      used[axis] = parts[axis].versions[local];
    }
    const auto version = std::ranges::find(known->second, used) - known->second.begin();
    if (version == std::ssize(known->second)) known->second.push_back(used);
    for (Interpolation& part : parts) part.versions[local] = static_cast<Index>(version);
  }
}

std::array<IndexLists, 3> element_versions(const Mesh& mesh, Combinations& combinations) {
  std::array<IndexLists, 3> versions;
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    ElementRecord record = mesh.elements.record(element);
    const std::span<const Index> nodes = mesh.elements.nodes[element];
    const std::span parts = std::span(record.coordinates).first(mesh.nodes.coordinate_count);
    const bool shares_nodes = std::ranges::all_of(parts, [&](const Interpolation& part) {
      return std::ranges::equal(mesh.elements.nodes_for(part.basis, element), nodes);
    });
    if (shares_nodes) use_combinations(nodes, parts, combinations);
    for (std::size_t axis = 0; axis < parts.size(); ++axis) {
      if (std::ranges::any_of(parts[axis].versions, [](Index version) { return version > 0; }))
        versions[axis].append_at(element, parts[axis].versions);
    }
  }
  return versions;
}

NodalVariable aligned(const NodalVariable& old, int axis, const Combinations& combinations) {
  NodalVariable result{old.slot_count};
  for (Index node = 0; node < old.node_count(); ++node) {
    const auto known = combinations.find(node);
    if (known == combinations.end()) {
      result.add_node(old, node);
      continue;
    }
    auto slot = result.add_node(size_of(known->second)).begin();
    for (const Combination& used : known->second) {
      for (int place = 0; place < old.slot_count; ++place)
        *slot++ = old.slot(node, used[axis], place);
    }
  }
  return result;
}

}  // namespace

void align_versions(Mesh& mesh, std::span<const Index> nodes) {
  Combinations combinations = plain_combinations(mesh.nodes, nodes);
  if (combinations.empty()) return;
  std::array<IndexLists, 3> versions = element_versions(mesh, combinations);
  for (int axis = 0; axis < mesh.nodes.coordinate_count; ++axis) {
    mesh.nodes.coordinates[axis] = aligned(mesh.nodes.coordinates[axis], axis, combinations);
    mesh.elements.coordinates[axis].versions = std::move(versions[axis]);
  }
}

}  // namespace femish
