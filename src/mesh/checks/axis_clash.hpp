#pragma once

#include <array>
#include <functional>
#include <optional>

#include "mesh/mesh.hpp"

namespace femish {

/// Whether a material is unlike the other two along the fibre, the sheet and the normal.
using DistinctAxes = std::array<bool, 3>;

struct AxisClash {
  std::array<Index, 2> elements;
  double degrees;
};

/// Two neighbours whose material axes differ only because they list their nodes in other orders.
/// Axes that bend with a ring, or that the angles make jump, are no clash.
std::optional<AxisClash> first_axis_clash(const Mesh& mesh, int region,
                                          const std::function<DistinctAxes(Index)>& distinct_in);

}  // namespace femish
