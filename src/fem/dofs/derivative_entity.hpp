#pragma once

#include <optional>

#include "mesh/mesh.hpp"

namespace femish {

/// A parameter of a basis, and the local nodes reached from its own by crossing the element in any
/// set of the directions along which it is differentiated.
struct Reach {
  BasisParameter parameter;
  LocalPlace place;
  std::array<int, 8> across;
};

std::vector<Reach> reaches_of(const Basis& basis);

/// The edge, face or interior along which a nodal derivative points. Elements that give it the same
/// key must agree on the derivative, if the field is to be continuous.
struct DerivativeEntity {
  using Key = std::array<Offset, 5>;
  Key key;
  double sign = 1;  ///< of the element's derivative, against one that points away from the node
};

/// Nothing if it is collapsed. `nodes` are the element's, for the basis of the reach.
std::optional<DerivativeEntity> entity_along(const Mesh& mesh, Index element,
                                             std::span<const Index> nodes, const Reach& reach);

}  // namespace femish
