#include "mesh/topology/topology.hpp"

#include <algorithm>

#include "core/interrupt.hpp"
#include "core/parallel.hpp"
#include "mesh/bases.hpp"
#include "mesh/topology/boundary.hpp"

namespace femish {
namespace {

bool holds(std::span<const Index> nodes, Index node) {
  return std::find(nodes.begin(), nodes.end(), node) != nodes.end();
}

}  // namespace

bool can_circle(const Mesh& mesh, Index element, Index node) {
  const CoordinateSystem& system = mesh.system_of(element);
  return system.theta_axis() >= 0 && system.theta_axis() < mesh.nodes.coordinate_count &&
         mesh.basis_of(element).is_box() && !system.is_on_axis(mesh.nodes.coordinates_of(node));
}

Topology::Topology(const Mesh& mesh)
    : mesh_(mesh), elements_at_(elements_at_nodes(mesh)), sides_(sides_by_basis(mesh)) {}

std::array<Index, 4> Topology::corners(ElementSide side) const {
  std::array<Index, 4> nodes{no_index, no_index, no_index, no_index};
  const std::vector<int>& locals = sides(side.element)[side.side].corners;
  for (std::size_t i = 0; i < locals.size(); ++i)
    nodes[i] = mesh_.elements.nodes[side.element][locals[i]];
  return nodes;
}

bool Topology::has_side(Index element, const std::array<Index, 4>& wanted, int except) const {
  for (int side = 0; side < size_of(sides(element)); ++side) {
    if (side != except && corners({element, side}) == wanted) return true;
  }
  return false;
}

bool Topology::has_side_through(Index element, std::span<const Index> wanted) const {
  const std::span<const Index> nodes = mesh_.elements.nodes[element];
  return std::ranges::any_of(sides(element), [&](const Side& side) {
    const auto is_wanted = [&](int local) { return holds(wanted, nodes[local]); };
    const auto is_corner = [&](Index node) {
      return std::ranges::any_of(side.corners, [&](int local) { return nodes[local] == node; });
    };
    return std::ranges::all_of(side.corners, is_wanted) && std::ranges::all_of(wanted, is_corner);
  });
}

Index Topology::neighbour(ElementSide side) const {
  const std::span<const Index> nodes = mesh_.elements.nodes[side.element];
  const std::vector<int>& locals = sides(side.element)[side.side].corners;
  const std::array<Index, 4> own = corners(side);
  const std::span<const Index> at_last_corner = elements_at_[nodes[locals.back()]];
  for (const Index other : elements_at_[nodes[locals.front()]]) {
    if (other == side.element || !holds(at_last_corner, other)) continue;
    if (mesh_.basis_of(other).dimension != mesh_.basis_of(side.element).dimension ||
        mesh_.elements.region_of(other) != mesh_.elements.region_of(side.element) ||
        !has_side_through(other, std::span(own).first(locals.size()))) {
      continue;
    }
    const auto has = [&](Index node) { return holds(mesh_.elements.nodes[other], node); };
    // The two halves of a ring share all their corners, but only the sides whose order agrees.
    const bool shares_all =
        has(nodes.front()) && has(nodes.back()) && std::all_of(nodes.begin(), nodes.end(), has);
    if (!shares_all || has_side(other, own)) return other;
  }
  return has_side(side.element, own, side.side) ? side.element : no_index;
}

std::optional<ElementSide> Topology::opposite(ElementSide side) const {
  const Index other = neighbour(side);
  if (other == no_index || is_collapsed(side)) return std::nullopt;
  const std::array<Index, 4> own = corners(side);
  std::optional<ElementSide> found;
  for (int place = 0; place < size_of(sides(other)); ++place) {
    const ElementSide candidate{other, place};
    if (candidate == side) continue;
    if (corners(candidate) == own) return candidate;
    if (!found && corner_key(corners(candidate)) == corner_key(own)) found = candidate;
  }
  return found;
}

bool Topology::is_collapsed(ElementSide side) const {
  const Side& shape = sides(side.element)[side.side];
  const std::array<Index, 4> nodes = corners(side);
  const auto count = static_cast<int>(shape.corners.size());
  int distinct = 0;
  for (int i = 0; i < count; ++i) {
    // Corners i - 1 or i - 2 and i are the two ends of an edge along xi1.
    const int before = shape.tangents[0][0] != 0   ? (i % 2 == 1 ? i - 1 : -1)
                       : shape.tangents[1][0] != 0 ? i - 2
                                                   : -1;
    const bool ends_circle =
        before >= 0 && nodes[before] == nodes[i] && can_circle(mesh_, side.element, nodes[i]);
    if (ends_circle || !holds(std::span(nodes).first(i), nodes[i])) ++distinct;
  }
  return distinct <= shape.dimension;
}

std::vector<ElementSide> Topology::exterior_sides() const {
  std::array<int, most_regions> dimensions{};
  for (Index element = 0; element < mesh_.elements.size(); ++element) {
    int& highest = dimensions[mesh_.elements.region_of(element)];
    highest = std::max(highest, mesh_.basis_of(element).dimension);
  }
  std::vector<std::uint8_t> exterior(mesh_.elements.size());  // a bit for each side
  for_each_range(mesh_.elements.size(), 4096, [&](Index begin, Index end) {
    for (Index element = begin; element < end; ++element) {
      check_interrupt();
      if (mesh_.basis_of(element).dimension != dimensions[mesh_.elements.region_of(element)])
        continue;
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
  return femish::nodes_on(mesh_, sides);
}

Index Topology::most_elements_at_a_node() const {
  Index most = 0;
  for (Index node = 0; node < mesh_.nodes.size(); ++node) {
    most = std::max(most, size_of(elements_at_[node]));
  }
  return most;
}

}  // namespace femish
