#include "mesh/editing/rearrange.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <limits>
#include <numeric>

#include "core/error.hpp"
#include "mesh/spans.hpp"

namespace femish {
namespace {

// No nodes yet, with room in each for the slots of either set.
Nodes empty_like(const Nodes& first, const Nodes& second) {
  Nodes nodes(first.coordinate_count);
  for (const Variable variable : first.variables()) {
    nodes[variable].slot_count = std::max(first[variable].slot_count,
                                          second.has(variable) ? second[variable].slot_count : 1);
  }
  return nodes;
}

bool has_its_nodes(const Mesh& mesh, Index element) {
  const auto exists = [](Index node) { return node != no_index; };
  const auto& others = mesh.elements.other_nodes;
  bool complete = std::ranges::all_of(mesh.elements.nodes[element], exists);
  for (auto list = others.lower_bound({element, 0});
       list != others.end() && list->first.first == element; ++list) {
    complete = complete && std::ranges::all_of(list->second, exists);
  }
  for (int axis = 0; axis < mesh.nodes.coordinate_count && complete; ++axis) {
    const std::span<const Index> versions = mesh.elements.coordinates[axis].versions[element];
    const Index basis = mesh.elements.basis_for(Variable::coordinate(axis), element);
    for (std::size_t i = 0; i < versions.size(); ++i) {
      const Index node = mesh.elements.nodes_for(basis, element)[i];
      complete = complete && versions[i] < mesh.nodes.coordinates[axis].version_count(node);
    }
  }
  return complete;
}

}  // namespace

NewOfOld match_numbers(std::span<const Index> old_numbers, std::span<const Index> new_numbers) {
  NewOfOld new_of_old;
  new_of_old.reserve(old_numbers.size());
  for (const Index number : old_numbers) new_of_old.push_back(find_number(new_numbers, number));
  return new_of_old;
}

void follow(std::vector<Index>& indices, const NewOfOld& new_of_old) {
  for (Index& index : indices) index = new_of_old[index];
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
  for (const Index node : chosen) result.add_number(nodes.numbers[node], nodes.regions_of(node));
  for (const Variable variable : nodes.variables()) {
    for (const Index node : chosen) result[variable].add_node(nodes[variable], node);
  }
  return result;
}

Elements picked(const Elements& elements, std::span<const Index> chosen) {
  Elements result;
  for (const Index element : chosen) result.push_back(elements.record(element));
  return result;
}

Nodes merged(const Nodes& nodes, Nodes read, int region, bool adds) {
  if (nodes.size() == 0 && region == 0) return read;
  std::vector<Index> numbers;
  std::set_union(nodes.numbers.begin(), nodes.numbers.end(), read.numbers.begin(),
                 read.numbers.end(), std::back_inserter(numbers));
  const auto own = static_cast<RegionSet>(1U << region);
  const std::vector<Variable> variables = nodes.variables();
  Nodes result = empty_like(nodes, read);
  const bool keeps_coordinates = adds ? nodes.size() > 0 : !nodes.regions.empty() || region != 0;
  for (int axis = 0; axis < nodes.coordinate_count && !keeps_coordinates; ++axis) {
    result.coordinates[axis].slot_count = read.coordinates[axis].slot_count;
  }

  for (const Index number : numbers) {
    const Index old_node = find_number(nodes.numbers, number);
    const Index new_node = find_number(read.numbers, number);
    RegionSet regions = old_node == no_index ? 0 : nodes.regions_of(old_node);
    if (!adds) regions &= static_cast<RegionSet>(~own);
    if (new_node != no_index) regions |= own;
    if (regions == 0) continue;
    result.add_number(number, regions);
    for (const Variable variable : variables) {
      if (new_node != no_index && variable.kind == Variable::Kind::coordinate) {
        result[variable].add_node(read[variable], new_node);
      } else if (old_node != no_index) {
        result[variable].add_node(nodes[variable], old_node);
      } else {
        result[variable].add_node(0);
      }
    }
  }
  return result;
}

Elements merged(const Elements& elements, Elements read, int region, bool adds) {
  if (region != 0) read.regions.assign(read.size(), region);
  const Index read_count = read.size();
  for (Index element = 0; element < elements.size(); ++element) {
    const bool is_replaced = find_number(std::span(read.numbers).first(read_count),
                                         elements.numbers[element]) != no_index;
    if (!is_replaced && (adds || elements.region_of(element) != region))
      read.push_back(elements.record(element));
  }
  if (read.size() == read_count) return read;
  return picked(read, ascending_order(read.numbers));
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

  for (auto& group : mesh.node_spans) follow_nodes(group.second, new_of_old);
  for (Index& node : mesh.elements.nodes.items) node = new_of_old[node];
  for (auto& list : mesh.elements.other_nodes) {
    for (Index& node : list.second) node = new_of_old[node];
  }

  // A region keeps all its elements or none.
  std::array<bool, most_regions> is_broken{};
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    if (!has_its_nodes(mesh, element)) is_broken[mesh.elements.region_of(element)] = true;
  }
  if (is_broken == decltype(is_broken){}) return true;
  std::vector<Index> kept = first_indices(mesh.elements.size());
  std::erase_if(kept, [&](Index element) { return is_broken[mesh.elements.region_of(element)]; });
  replace_elements(mesh, picked(mesh.elements, kept));
  return false;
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
  const auto is_empty = [](const auto& group) { return group.second.empty(); };
  std::erase_if(mesh.element_groups, is_empty);
  std::erase_if(mesh.face_groups, is_empty);
  mesh.elements = std::move(elements);
  mesh.mapped_lines.clear();
  mesh.grid.reset();
}

void reorder_nodes(Mesh& mesh, const NewOfOld& new_of_old) {
  std::vector<Index> old_of_new(new_of_old.size());
  for (Index node = 0; node < size_of(new_of_old); ++node) old_of_new[new_of_old[node]] = node;
  Nodes nodes = picked(mesh.nodes, old_of_new);
  std::iota(nodes.numbers.begin(), nodes.numbers.end(), 1);
  mesh.mapped_lines.clear();  // lines are numbered by their nodes
  replace_nodes(mesh, std::move(nodes), new_of_old);
}

}  // namespace femish
