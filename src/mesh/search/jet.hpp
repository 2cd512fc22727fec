#pragma once

#include "mesh/coordinates.hpp"

namespace femish {

/// A position with its first two derivatives along some u.
struct Jet {
  Point position;
  std::array<Point, 3> tangents;
  std::array<std::array<Point, 3>, 3> bends;  ///< d2x / du_i du_j, for j <= i
};

/// From the quantities that an element interpolates in a curvilinear system, by the chain rule.
Jet to_cartesian(const CoordinateSystem& system, const Jet& interpolated);

}  // namespace femish
