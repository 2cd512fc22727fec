#include "distributed/part.hpp"

#include <algorithm>

namespace femish::distributed {

Part::Part(const Team& team, const Mesh& mesh, Ownership ownership)
    : team_(&team), ownership_(std::move(ownership)), ghosts_(team.size()) {
  std::vector<Numbers> wanted(team.size());
  for (Index node = 0; node < mesh.nodes.size(); ++node) {
    if (owns_node(node)) continue;
    ghosts_[ownership_.node_owners[node]].push_back(node);
    wanted[ownership_.node_owners[node]].push_back(mesh.nodes.numbers[node]);
  }
  for (const Numbers& numbers : team.exchange(wanted)) {
    std::vector<Index>& nodes = lent_.emplace_back();
    for (const double number : numbers)
      nodes.push_back(find_number(mesh.nodes.numbers, static_cast<Index>(number)));
  }
}

std::vector<Index> Part::own_nodes(std::vector<Index> nodes) const {
  std::erase_if(nodes, [&](Index node) { return !owns_node(node); });
  return nodes;
}

std::vector<Index> Part::own_elements(std::vector<Index> elements) const {
  std::erase_if(elements, [&](Index element) { return !owns_element(element); });
  return elements;
}

void Part::share(const ValuesAt& values_at) const {
  std::vector<Numbers> outgoing;
  for (const std::vector<Index>& nodes : lent_) {
    Numbers& message = outgoing.emplace_back();
    for (const Index node : nodes) std::ranges::copy(values_at(node), back_inserter(message));
  }
  const std::vector<Numbers> incoming = team_->exchange(outgoing);
  for (int owner = 0; owner < team_->size(); ++owner) {
    auto next = incoming[owner].begin();
    for (const Index node : ghosts_[owner]) {
      for (double& value : values_at(node)) value = *next++;
    }
  }
}

void Part::share_by_node(std::span<double> values) const {
  share([&](Index node) { return values.subspan(node, 1); });
}

void Part::share_by_parameter(const Space& space, std::span<double> values, int width) const {
  const int stride = space.component_count();
  share([&](Index node) -> std::span<double> {
    const Index first = space.at_node(node);
    if (first == no_index) return {};
    Index end = first;
    while (end < space.size() && space.node_of(end) == node) end += stride;
    return values.subspan(Offset{first / stride} * width, Offset{(end - first) / stride} * width);
  });
}

std::vector<Index> Part::as_owners_choose(std::span<const Index> nodes) const {
  Numbers marks(ownership_.node_owners.size());
  for (const Index node : nodes) marks[node] = 1;
  share_by_node(marks);
  std::vector<Index> chosen;
  for (Index node = 0; node < size_of(marks); ++node) {
    if (marks[node] != 0) chosen.push_back(node);
  }
  return chosen;
}

}  // namespace femish::distributed
