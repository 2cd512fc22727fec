#include "mesh/topology/selection_by_place.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "core/marks.hpp"
#include "mesh/bases.hpp"
#include "mesh/geometry/element_map.hpp"
#include "mesh/topology/lines.hpp"
#include "mesh/topology/selection.hpp"

namespace femish {
namespace {

// The nodes on the shortest way along increasing xi; none if there is no way.
std::vector<Index> walk(const Mesh& mesh, const IndexLists& elements_at, int direction, Index first,
                        Index last) {
  const std::vector<std::vector<Edge>> edges = edges_by_basis(mesh);
  std::vector<Index> came_from(mesh.nodes.size(), no_index);
  came_from[first] = first;
  std::vector<Index> reached{first};
  for (std::size_t i = 0; i < reached.size() && came_from[last] == no_index; ++i) {
    for (const Index element : elements_at[reached[i]]) {
      const std::span<const Index> nodes = mesh.elements.nodes[element];
      for (const Edge& edge : edges[mesh.elements.bases[element]]) {
        for (std::size_t step = 1; edge.direction == direction && step < edge.nodes.size();
             ++step) {
          const Index next = nodes[edge.nodes[step]];
          if (nodes[edge.nodes[step - 1]] != reached[i] || came_from[next] != no_index) continue;
          came_from[next] = reached[i];
          reached.push_back(next);
        }
      }
    }
  }
  if (came_from[last] == no_index) return {};
  std::vector<Index> way{last};
  while (way.back() != first) way.push_back(came_from[way.back()]);
  std::reverse(way.begin(), way.end());
  return way;
}

}  // namespace

Quadrature centre_rule(const Basis& basis) {
  Xi centre{};
  for (int i = 0; i < basis.dimension; ++i)
    centre[i] = i < basis.simplex_dimension ? 1.0 / (basis.simplex_dimension + 1) : 0.5;
  return {{centre, 1}};
}

int side_at(const Topology& topology, Index element, XiEnd end) {
  const std::vector<Side>& sides = topology.sides(element);
  for (int i = 0; i < size_of(sides); ++i) {
    const Side& side = sides[i];
    const bool is_level = std::all_of(side.tangents.begin(), side.tangents.begin() + side.dimension,
                                      [&](const Xi& along) { return along[end.direction] == 0; });
    if (end.direction <= side.dimension && is_level && side.origin[end.direction] == end.end)
      return i;
  }
  return no_index;
}

bool is_external(const Topology& topology, ElementSide side, const std::vector<bool>& among) {
  if (side.side == no_index || topology.is_collapsed(side)) return false;
  const Index neighbour = topology.neighbour(side);
  return neighbour == no_index || !among[neighbour];
}

std::vector<Index> nodes_of(const Mesh& mesh, std::span<const Index> elements) {
  std::vector<Index> nodes;
  for (const Index element : elements) {
    for (Index basis = 0; basis < size_of(mesh.bases); ++basis) {
      const std::span<const Index> list = mesh.elements.nodes_for(basis, element);
      nodes.insert(nodes.end(), list.begin(), list.end());
    }
  }
  return nodes;
}

bool lie_at_ends(const Topology& topology, Index element, std::span<const int> locals,
                 std::span<const XiEnd> ends, const std::vector<bool>* outside_of) {
  const std::vector<Side>& sides = topology.sides(element);
  const auto are_on = [&](int side) {
    const auto is_on = [&](int local) { return std::ranges::count(sides[side].nodes, local) > 0; };
    return side != no_index && std::ranges::all_of(locals, is_on) &&
           (outside_of == nullptr || is_external(topology, {element, side}, *outside_of));
  };
  for (int side = 0; ends.empty() && side < size_of(sides); ++side) {
    if (are_on(side)) return true;
  }
  return !ends.empty() && std::ranges::all_of(ends, [&](XiEnd end) {
    return are_on(side_at(topology, element, end));
  });
}

std::vector<Index> nodes_at_ends(const Mesh& mesh, std::span<const Index> elements,
                                 std::span<const XiEnd> ends, bool only_external) {
  const Topology topology(mesh);
  const std::vector<bool> among = marked(elements, mesh.elements.size());
  std::vector<Index> nodes;
  for (const Index element : elements) {
    check_interrupt();
    for (int local = 0; local < size_of(mesh.elements.nodes[element]); ++local) {
      if (lie_at_ends(topology, element, {&local, 1}, ends, only_external ? &among : nullptr))
        nodes.push_back(mesh.elements.nodes[element][local]);
    }
  }
  return nodes;
}

std::vector<Index> nodes_between(const Mesh& mesh, Index first, Index last) {
  const IndexLists elements_at = elements_at_nodes(mesh);
  for (int direction = 0; direction < 3; ++direction) {
    std::vector<Index> way = walk(mesh, elements_at, direction, first, last);
    if (!way.empty()) return way;
    way = walk(mesh, elements_at, direction, last, first);
    if (!way.empty()) return {way.rbegin(), way.rend()};
  }
  throw Error(fmt::format("No run of lines in one xi direction joins nodes {} and {}",
                          mesh.nodes.numbers[first], mesh.nodes.numbers[last]))
      .to_fix("choose two nodes of one row; see: fem list lines");
}

void keep_external(const Mesh& mesh, std::vector<Index>& elements, std::span<const XiEnd> ends) {
  const Topology topology(mesh);
  const std::vector<bool> all(mesh.elements.size(), true);
  std::erase_if(elements, [&](Index element) {
    check_interrupt();
    for (int side = 0; ends.empty() && side < size_of(topology.sides(element)); ++side) {
      if (is_external(topology, {element, side}, all)) return false;
    }
    return ends.empty() || !std::ranges::all_of(ends, [&](XiEnd end) {
             return is_external(topology, {element, side_at(topology, element, end)}, all);
           });
  });
}

void keep_with_lines(const Mesh& mesh, std::vector<Index>& elements,
                     std::span<const Index> numbers) {
  const Lines lines(mesh);
  const std::vector<bool> is_named = marked(select_lines(lines.size(), numbers), lines.size());
  std::erase_if(elements, [&](Index element) {
    return std::ranges::none_of(lines.of_element(element),
                                [&](Index line) { return line != no_index && is_named[line]; });
  });
}

void keep_centred(const Mesh& mesh, std::vector<Index>& elements, const Expression& condition) {
  ElementMap map(mesh, centre_rule);
  std::erase_if(elements, [&](Index element) {
    check_interrupt();
    map.move_to(element);
    return condition(map.at(0).position) == 0;
  });
}

}  // namespace femish
