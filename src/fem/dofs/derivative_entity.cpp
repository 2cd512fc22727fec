#include "fem/dofs/derivative_entity.hpp"

#include <algorithm>

#include "mesh/topology/topology.hpp"

namespace femish {

std::vector<Reach> reaches_of(const Basis& basis) {
  const std::vector<LocalPlace> places = local_places(basis);
  std::vector<Reach> reaches;
  for (const BasisParameter& parameter : parameters_of(basis)) {
    Reach& reach = reaches.emplace_back(Reach{parameter, places[parameter.node]});
    for (unsigned directions = 0; directions <= parameter.derivative; ++directions) {
      LocalPlace place = reach.place;
      for (int i = 0; i < 3; ++i) {
        if (((directions & parameter.derivative) >> i & 1) != 0) place[i] = 1 - place[i];
      }
      reach.across[directions] = parameter.derivative == 0 ? parameter.node : node_at(basis, place);
    }
  }
  return reaches;
}

// It is known by its node, the far corner, and the nodes that it leads to. An element that circles
// an axis meets its own node at both ends of xi1, and these ends are told apart.
std::optional<DerivativeEntity> entity_along(const Mesh& mesh, Index element,
                                             std::span<const Index> nodes, const Reach& reach) {
  const unsigned derivative = reach.parameter.derivative;
  const auto node = [&](unsigned directions) { return nodes[reach.across[directions]]; };
  DerivativeEntity entity{{node(0), node(derivative), -1, -1, -1}};
  for (int i = 0; i < 3; ++i) {
    const unsigned direction = 1U << i;
    if ((derivative & direction) == 0) continue;
    bool is_collapsed = true;
    bool circles = false;
    for (unsigned others = 0; others <= derivative; ++others) {
      const unsigned corner = others & derivative;
      is_collapsed = is_collapsed && node(corner) == node(corner ^ direction);
      circles = circles || (i == 0 && can_circle(mesh, element, node(corner)));
    }
    if (is_collapsed && !circles) return std::nullopt;
    entity.key[2 + i] = Offset{2} * node(direction) + (circles ? reach.place[i] : 0);
    if (reach.place[i] != 0) entity.sign = -entity.sign;
  }
  std::sort(entity.key.begin() + 2, entity.key.end());
  return entity;
}

}  // namespace femish
