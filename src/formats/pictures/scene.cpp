#include "formats/pictures/scene.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/error.hpp"

namespace femish {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

void widen(Interval& interval, double value) {
  interval = {std::min(interval.least, value), std::max(interval.greatest, value)};
}

}  // namespace

Interval range_of(const std::vector<double>& values) {
  Interval range{infinity, -infinity};
  for (const double value : values) {
    if (std::abs(value) < 1e300) widen(range, value);
  }
  return range.least <= range.greatest ? range : Interval();
}

std::array<Interval, 3> bounds_of(const Scene& scene) {
  std::array<Interval, 3> box;
  box.fill({infinity, -infinity});
  for_each_position(scene, [&](const Point& point) {
    if (!(dot(point, point) < 1e200)) {
      throw Error("Cannot draw a point whose coordinates are not finite, or pass 1e100")
          .to_fix("check the nodes, and any scale of deformation");
    }
    for (int axis = 0; axis < 3; ++axis) widen(box[axis], point[axis]);
  });
  return box;
}

double size_of_box(const std::array<Interval, 3>& box) {
  double size = 0;
  for (const auto& [least, greatest] : box) size = std::max(size, greatest - least);
  return size;
}

double relative_displacement(const Scene& scene) {
  double largest = 0;
  for (const auto& [x, y, z] : scene.displacements)
    largest = std::max(largest, std::hypot(x, y, z));
  return largest / size_of_box(bounds_of(scene));
}

void deform(Scene& scene, double scale) {
  for (const auto* segments : {&scene.outline, &scene.rods}) {
    for (const auto [from, to] : *segments)
      scene.ghost.push_back({scene.points[from], scene.points[to]});
  }
  for (std::size_t i = 0; i < scene.points.size(); ++i)
    scene.points[i] = scene.points[i] + scale * scene.displacements[i];
}

}  // namespace femish
