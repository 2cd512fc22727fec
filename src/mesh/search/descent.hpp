#pragma once

#include "mesh/search/cells.hpp"

namespace femish {

struct Minimum {
  Xi u;
  double squared_distance;

  /// Whether the cell's border stopped the descent, short of the foot of a perpendicular.
  bool is_held;
};

/// A local minimum of |x(u) - target| within a cell, by Newton's method with an active set.
Minimum descend(const Patches& patches, const Cell& cell, const Point& target, Xi start);

}  // namespace femish
