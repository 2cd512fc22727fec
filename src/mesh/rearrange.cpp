#include "mesh/rearrange.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <numeric>

#include "core/error.hpp"

namespace femish {
namespace {

// Slots that `source` lacks are 0.
void append_node(NodalVariable& target, const NodalVariable& source, Index node) {
  const auto first = source.slots.begin() + Offset{node} * source.slot_count;
  target.slots.insert(target.slots.end(), first, first + source.slot_count);
  target.slots.resize(target.slots.size() + target.slot_count - source.slot_count);
}

void append_node(Nodes& target, const Nodes& source, Index node) {
  target.numbers.push_back(source.numbers[node]);
  for (int axis = 0; axis < target.coordinate_count; ++axis) {
    append_node(target.coordinates[axis], source.coordinates[axis], node);
  }
}

void append_element(Elements& target, const Elements& source, Index element) {
  for (auto list = source.other_nodes.lower_bound({element, 0});
       list != source.other_nodes.end() && list->first.first == element; ++list) {
    target.other_nodes[{target.size(), list->first.second}] = list->second;
  }
  target.numbers.push_back(source.numbers[element]);
  target.bases.push_back(source.bases[element]);
  target.nodes.push_back(source.nodes[element]);
}

// No nodes yet, with room in each for the slots of either set.
Nodes empty_like(const Nodes& first, const Nodes& second) {
  Nodes nodes{first.coordinate_count};
  for (int axis = 0; axis < nodes.coordinate_count; ++axis) {
    nodes.coordinates[axis].slot_count =
        std::max(first.coordinates[axis].slot_count, second.coordinates[axis].slot_count);
  }
  return nodes;
}

bool follow_all(std::span<Index> nodes, const NewOfOld& new_of_old) {
  for (Index& node : nodes) node = new_of_old[node];
  return std::find(nodes.begin(), nodes.end(), no_index) == nodes.end();
}

}  // namespace

NewOfOld match_numbers(std::span<const Index> old_numbers, std::span<const Index> new_numbers) {
  NewOfOld new_of_old;
  new_of_old.reserve(old_numbers.size());
  for (const Index number : old_numbers) new_of_old.push_back(find_number(new_numbers, number));
  return new_of_old;
}

void follow(std::vector<Index>& indices, const NewOfOld& new_of_old) {
  follow_all(indices, new_of_old);
  std::erase(indices, no_index);
}

void add_offset(std::span<Index> numbers, Index offset, std::string_view kind) {
  if (numbers.empty()) return;
  const Index least = 1 - numbers.front();
  const Index most = std::numeric_limits<Index>::max() - numbers.back();
  if (offset < least || offset > most) {
    throw Error(fmt::format("An offset of {} takes {} numbers out of range", offset, kind))
        .to_fix(fmt::format("use one from {} to {}", least, most));
  }
  for (Index& number : numbers) number += offset;
}

std::vector<Index> ascending_order(std::span<const Index> numbers) {
  std::vector<Index> order = first_indices(size_of(numbers));
  std::stable_sort(order.begin(), order.end(),
                   [&](Index a, Index b) { return numbers[a] < numbers[b]; });
  const auto kept = std::unique(order.rbegin(), order.rend(),
                                [&](Index a, Index b) { return numbers[a] == numbers[b]; });
  order.erase(order.begin(), kept.base());
  return order;
}

Nodes picked(const Nodes& nodes, std::span<const Index> chosen) {
  Nodes result = empty_like(nodes, nodes);
  for (const Index node : chosen) append_node(result, nodes, node);
  return result;
}

Elements picked(const Elements& elements, std::span<const Index> chosen) {
  Elements result;
  for (const Index element : chosen) append_element(result, elements, element);
  return result;
}

Nodes merged(const Nodes& nodes, const Nodes& added) {
  Nodes both = empty_like(nodes, added);
  for (Index node = 0; node < nodes.size(); ++node) append_node(both, nodes, node);
  for (Index node = 0; node < added.size(); ++node) append_node(both, added, node);
  return picked(both, ascending_order(both.numbers));
}

Elements merged(Elements elements, const Elements& added) {
  for (Index element = 0; element < added.size(); ++element) {
    append_element(elements, added, element);
  }
  return picked(elements, ascending_order(elements.numbers));
}

bool replace_nodes(Mesh& mesh, Nodes nodes, const NewOfOld& new_of_old) {
  if (mesh.grid && nodes.size() == mesh.nodes.size() &&
      std::find(new_of_old.begin(), new_of_old.end(), no_index) == new_of_old.end()) {
    const std::vector<std::array<Index, 2>> places = mesh.grid->places;
    for (Index node = 0; node < nodes.size(); ++node) {
      mesh.grid->places[new_of_old[node]] = places[node];
    }
  } else {
    mesh.grid.reset();
  }
  mesh.nodes = std::move(nodes);
  for (auto& group : mesh.node_groups) follow(group.second, new_of_old);

  bool complete = follow_all(mesh.elements.nodes.items, new_of_old);
  for (auto& list : mesh.elements.other_nodes) {
    complete = follow_all(list.second, new_of_old) && complete;
  }
  if (!complete) mesh.remove_elements();
  return complete;
}

void replace_elements(Mesh& mesh, Elements elements) {
  const NewOfOld new_of_old = match_numbers(mesh.elements.numbers, elements.numbers);
  for (auto& group : mesh.element_groups) follow(group.second, new_of_old);

  // A face stays in its group while its element keeps the same basis and nodes.
  const auto changes = [&](ElementSide face) {
    const Index now = new_of_old[face.element];
    return now == no_index || elements.bases[now] != mesh.elements.bases[face.element] ||
           !std::ranges::equal(elements.nodes[now], mesh.elements.nodes[face.element]);
  };
  for (auto& group : mesh.face_groups) {
    std::erase_if(group.second, changes);
    for (ElementSide& face : group.second) face.element = new_of_old[face.element];
  }
  mesh.elements = std::move(elements);
  mesh.grid.reset();
}

void reorder_nodes(Mesh& mesh, const NewOfOld& new_of_old) {
  std::vector<Index> old_of_new(new_of_old.size());
  for (Index node = 0; node < size_of(new_of_old); ++node) old_of_new[new_of_old[node]] = node;
  Nodes nodes = picked(mesh.nodes, old_of_new);
  std::iota(nodes.numbers.begin(), nodes.numbers.end(), 1);
  replace_nodes(mesh, std::move(nodes), new_of_old);
}

}  // namespace femish
