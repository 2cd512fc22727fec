#pragma once

#include <optional>

#include "formats/pictures/canvas.hpp"
#include "formats/pictures/scene.hpp"

namespace femish {

struct View {
  std::optional<Point> towards_eye;
  std::optional<Point> up;
};

/// A parallel projection. It takes a position to x and y on the page and a depth behind the page,
/// all at one scale.
class Camera {
 public:
  /// By default a scene in the xy plane is seen from above, and any other from a corner.
  Camera(const Scene& scene, const View& view);

  /// Makes the scene as large as will go, at the top of `room` and centred across it. Returns the
  /// box that it fills.
  PageBox fit(const PageBox& room);

  /// Whether the scene is flat, with x to the right and y upwards.
  bool is_plan() const { return is_plan_; }

  Point project(const Point& position) const {
    return offset_ + scale_ * turned(position - centre_);
  }

  /// A direction, along the page's axes.
  Point turned(const Point& vector) const {
    return {dot(axes_[0], vector), dot(axes_[1], vector), dot(axes_[2], vector)};
  }

 private:
  std::array<Point, 3> axes_{};  ///< rightwards, downwards and away
  Point centre_{};
  std::array<Interval, 2> extent_{};
  Point offset_{};
  double scale_ = 1;
  bool is_plan_ = false;
};

inline PagePoint on_page(const Point& projected) { return {projected[0], projected[1]}; }

}  // namespace femish
