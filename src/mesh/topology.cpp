#include "mesh/topology.hpp"

#include <algorithm>
#include <numeric>

#include "core/interrupt.hpp"
#include "core/parallel.hpp"

namespace femish {
namespace {

bool holds(std::span<const Index> nodes, Index node) {
  return std::find(nodes.begin(), nodes.end(), node) != nodes.end();
}

}  // namespace

IndexLists elements_at_nodes(const Mesh& mesh) {
  const auto for_each_incidence = [&](auto visit) {
    std::vector<Index> latest(mesh.nodes.size(), no_index);
    for (Index element = 0; element < mesh.elements.size(); ++element) {
      for (const Index node : mesh.elements.nodes[element]) {
        if (latest[node] != element) visit(node, element);
        latest[node] = element;
      }
    }
  };
  IndexLists lists;
  lists.starts.resize(Offset{mesh.nodes.size()} + 1);
  for_each_incidence([&](Index node, Index) { ++lists.starts[node + 1]; });
  std::partial_sum(lists.starts.begin(), lists.starts.end(), lists.starts.begin());
  lists.items.resize(lists.starts.back());
  Array<Offset> next = lists.starts;
  for_each_incidence([&](Index node, Index element) { lists.items[next[node]++] = element; });
  return lists;
}

Topology::Topology(const Mesh& mesh) : mesh_(mesh), elements_at_(elements_at_nodes(mesh)) {
  for (const Basis& basis : mesh.bases) sides_.push_back(sides_of(basis));
}

Index Topology::neighbour(ElementSide side) const {
  const std::span<const Index> nodes = mesh_.elements.nodes[side.element];
  const std::vector<int>& corners = sides(side.element)[side.side].corners;
  const std::span<const Index> at_last_corner = elements_at_[nodes[corners.back()]];
  for (const Index other : elements_at_[nodes[corners.front()]]) {
    if (other == side.element || !holds(at_last_corner, other)) continue;
    const auto shares = [&](int corner) {
      return holds(mesh_.elements.nodes[other], nodes[corner]);
    };
    if (mesh_.basis_of(other).dimension == mesh_.basis_of(side.element).dimension &&
        std::all_of(corners.begin(), corners.end(), shares)) {
      return other;
    }
  }
  return no_index;
}

bool Topology::is_collapsed(ElementSide side) const {
  const std::span<const Index> nodes = mesh_.elements.nodes[side.element];
  const Side& shape = sides(side.element)[side.side];
  std::array<Index, 4> distinct{};
  int count = 0;
  for (const int corner : shape.corners) {
    if (!holds(std::span(distinct).first(count), nodes[corner])) distinct[count++] = nodes[corner];
  }
  return count <= shape.basis.dimension;
}

std::vector<ElementSide> Topology::exterior_sides() const {
  const int dimension = mesh_.dimension();
  std::vector<std::uint8_t> exterior(mesh_.elements.size());  // a bit for each side
  for_each_range(mesh_.elements.size(), 4096, [&](Index begin, Index end) {
    for (Index element = begin; element < end; ++element) {
      check_interrupt();
      if (mesh_.basis_of(element).dimension != dimension) continue;
      for (int side = 0; side < size_of(sides(element)); ++side) {
        if (neighbour({element, side}) == no_index && !is_collapsed({element, side})) {
          exterior[element] |= static_cast<std::uint8_t>(1U << side);
        }
      }
    }
  });
  std::vector<ElementSide> result;
  for (Index element = 0; element < mesh_.elements.size(); ++element) {
    for (int side = 0; exterior[element] >> side != 0; ++side) {
      if ((exterior[element] >> side & 1) != 0) result.push_back({element, side});
    }
  }
  return result;
}

std::vector<Index> Topology::nodes_on(std::span<const ElementSide> sides) const {
  std::vector<Index> nodes;
  for (const auto [element, side] : sides) {
    for (const int local : this->sides(element)[side].nodes) {
      nodes.push_back(mesh_.elements.nodes[element][local]);
    }
  }
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

Offset Topology::line_count() const {
  std::vector<std::vector<std::array<int, 2>>> edges;
  for (const Basis& basis : mesh_.bases) edges.push_back(edges_of(basis));

  // Each line is counted at its lower end.
  Offset count = 0;
  std::vector<Index> far_ends;
  for (Index node = 0; node < mesh_.nodes.size(); ++node) {
    check_interrupt();
    far_ends.clear();
    for (const Index element : elements_at_[node]) {
      const std::span<const Index> nodes = mesh_.elements.nodes[element];
      for (const auto& [start, end] : edges[mesh_.elements.bases[element]]) {
        const auto [low, high] = std::minmax(nodes[start], nodes[end]);
        if (low == node && high != node && !holds(far_ends, high)) far_ends.push_back(high);
      }
    }
    count += size_of(far_ends);
  }
  return count;
}

Offset Topology::face_count() const {
  Offset count = 0;
  for (Index element = 0; element < mesh_.elements.size(); ++element) {
    check_interrupt();
    const int dimension = mesh_.basis_of(element).dimension;
    if (dimension == 2) ++count;
    for (int side = 0; dimension == 3 && side < size_of(sides(element)); ++side) {
      const Index other = neighbour({element, side});
      if ((other == no_index || other > element) && !is_collapsed({element, side})) ++count;
    }
  }
  return count;
}

Index Topology::most_elements_at_a_node() const {
  Index most = 0;
  for (Index node = 0; node < mesh_.nodes.size(); ++node) {
    most = std::max(most, size_of(elements_at_[node]));
  }
  return most;
}

}  // namespace femish
