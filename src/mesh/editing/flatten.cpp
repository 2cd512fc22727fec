#include "mesh/editing/flatten.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace femish {
namespace {

// How far a coordinate strays from its first value, in any version or derivative.
double spread_of(const NodalVariable& coordinate) {
  double spread = 0;
  for (std::size_t i = 0; i < coordinate.slots.size(); ++i) {
    const double level = i % coordinate.slot_count == 0 ? coordinate.slots[0] : 0;
    spread = std::max(spread, std::abs(coordinate.slots[i] - level));
  }
  return spread;
}

}  // namespace

std::optional<std::vector<int>> axes_that_hold(const Mesh& mesh, int count) {
  if (mesh.elements.size() == 0 || mesh.dimension() > count ||
      !std::ranges::all_of(mesh.regions, &CoordinateSystem::is_cartesian))
    return std::nullopt;
  Point spreads{};
  std::vector<int> axes = first_indices(mesh.nodes.coordinate_count);
  for (const int axis : axes) spreads[axis] = spread_of(mesh.nodes.coordinates[axis]);
  for (int axis = size_of(axes) - 1; axis >= 0 && size_of(axes) > count; --axis) {
    const double rounding =
        1e-9 * std::ranges::max(spreads) + 1e-14 * std::abs(mesh.nodes.coordinates[axis].slots[0]);
    if (spreads[axis] <= rounding) std::erase(axes, axis);
  }
  // The first coordinate's basis gives an element its shape, so its heir must have the same.
  if (size_of(axes) != count || !mesh.elements.coordinates[axes[0]].bases.empty())
    return std::nullopt;
  return axes;
}

void keep_axes(Mesh& mesh, const std::vector<int>& axes) {
  const auto keep = [&](auto& coordinates) {
    auto old = std::exchange(coordinates, {});
    for (std::size_t i = 0; i < axes.size(); ++i) coordinates[i] = std::move(old[axes[i]]);
  };
  keep(mesh.nodes.coordinates);
  keep(mesh.elements.coordinates);
  mesh.nodes.coordinate_count = size_of(axes);
}

std::string flattening_advice(const Mesh& mesh, int count) {
  const std::string_view shape = count == 1 ? "straight" : "flat";
  if (axes_that_hold(mesh, count))
    return fmt::format("the mesh is {}, so first: fem define coordinates {},1", shape, count);
  return fmt::format("if the mesh is {}, turn it parallel to the {} with `fem change nodes rotate`",
                     shape, count == 1 ? "x axis" : "x-y plane");
}

}  // namespace femish
