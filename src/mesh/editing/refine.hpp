#pragma once

#include <optional>
#include <vector>

#include "core/error.hpp"
#include "mesh/generators/lattice_mesher.hpp"

namespace femish {

/// Each of `times` rounds takes the directions in turn, and splits `times_each` times along each.
/// The two counts give the same elements, but number them differently.
struct Refinement {
  std::vector<int> directions;  ///< from 0; if none, xi1
  double at = 0.5;
  int times = 1;
  int times_each = 1;
  std::optional<Index> first_node_number;  ///< numbers that are in use are passed over
  bool zeroes_cross_derivatives = false;
};

/// Splits the elements, in the order given, numbering what is new as cm does. A tensor product is
/// cut in two across a direction; a triangle becomes four and a tetrahedron eight, once a round.
/// Fibres, fields, regions and groups follow. `foresee` hears of a large result beforehand.
void refine(Mesh& mesh, std::span<const Index> elements, const Refinement& refinement,
            const Foresee& foresee, const Warn& warn);

}  // namespace femish
