#include "formats/pictures/camera.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/error.hpp"

namespace femish {
namespace {

Point direction_of(const Point& vector) {
  const double length = std::hypot(vector[0], vector[1], vector[2]);
  if (!std::isnormal(length))
    throw Error("A direction cannot be 0,0,0").to_fix("give one such as 1,-2,1");
  return 1 / length * vector;
}

bool are_parallel(const Point& a, const Point& b) { return std::abs(dot(a, b)) > 1 - 1e-9; }

}  // namespace

Camera::Camera(const Scene& scene, const View& view) {
  constexpr Point y_axis{0, 1, 0};
  constexpr Point z_axis{0, 0, 1};
  constexpr Point corner{1, -1.7, 1.05};
  const std::array<Interval, 3> box = bounds_of(scene);
  const bool is_flat = box[2].greatest - box[2].least <= 1e-9 * size_of_box(box);
  const Point eye = direction_of(view.towards_eye.value_or(is_flat ? z_axis : corner));
  const Point up = direction_of(view.up.value_or(are_parallel(eye, z_axis) ? y_axis : z_axis));
  if (are_parallel(eye, up)) {
    throw Error("The up direction lies along the line of sight")
        .to_fix("give view and up different directions");
  }
  const Point right = direction_of(cross(up, eye));
  axes_ = {right, cross(right, eye), -1 * eye};
  is_plan_ = is_flat && eye == z_axis && right == Point{1, 0, 0};

  for (int axis = 0; axis < 3; ++axis)
    centre_[axis] = std::midpoint(box[axis].least, box[axis].greatest);
  extent_.fill({1e300, -1e300});
  for_each_position(scene, [&](const Point& position) {
    const Point seen = turned(position - centre_);
    for (int i = 0; i < 2; ++i)
      extent_[i] = {std::min(extent_[i].least, seen[i]), std::max(extent_[i].greatest, seen[i])};
  });
}

PageBox Camera::fit(const PageBox& room) {
  const double width = extent_[0].greatest - extent_[0].least;
  const double height = extent_[1].greatest - extent_[1].least;
  scale_ = 1 / std::max({width / room.width, height / room.height, 1e-100});
  const PageBox box{room.left + (room.width - scale_ * width) / 2, room.top, scale_ * width,
                    scale_ * height};
  offset_ = {box.left - scale_ * extent_[0].least, box.top - scale_ * extent_[1].least, 0};
  return box;
}

}  // namespace femish
