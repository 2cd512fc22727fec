#pragma once

#include <span>
#include <vector>

#include "formats/pictures/canvas.hpp"
#include "formats/pictures/scene.hpp"

namespace femish {

/// The nearest triangle at each of a grid of samples on the page, several to a pixel.
class DepthBuffer {
 public:
  /// `points` are projected, and lie within `box`.
  DepthBuffer(std::span<const Point> points, std::span<const Scene::Triangle> triangles,
              const PageBox& box, double pixels_per_unit);

  /// The whole pixels that it covers.
  PageBox box() const;
  int pixels_across() const { return columns_ / samples_per_pixel_; }
  int pixels_down() const { return rows_ / samples_per_pixel_; }
  int samples_per_pixel() const { return samples_per_pixel_; }

  PagePoint place_of(int column, int row) const {
    return {corner_.x + (column + 0.5) / density_, corner_.y + (row + 0.5) / density_};
  }

  /// no_index where there is none.
  Index triangle_at(int column, int row) const { return nearest_[row * columns_ + column]; }

  /// Those that show anywhere, ascending.
  std::vector<Index> visible_triangles() const;

  /// Those that show in front of some part of a projected triangle.
  std::vector<Index> triangles_hiding(const std::array<Point, 3>& corners) const;
  /// Whether a projected point lies on the surface or in front of it.
  bool shows(const Point& point) const;

 private:
  /// Calls `visit(sample, depth)` wherever all three barycentric coordinates pass the margin.
  template <class Visit>
  void for_each_sample(const std::array<Point, 3>& corners, double margin, Visit visit) const;
  void insert(Index triangle, const std::array<Point, 3>& corners);

  int samples_per_pixel_;
  double density_;  ///< samples to a unit of the page
  PagePoint corner_;
  int columns_;
  int rows_;
  std::vector<Index> nearest_;
  std::vector<float> depths_;
};

/// The barycentric coordinates of a point of the page in a projected triangle.
inline Point weights_in(const std::array<Point, 3>& corners, PagePoint at) {
  const auto area_with = [&](const Point& a, const Point& b) {
    return (a[0] - at.x) * (b[1] - at.y) - (a[1] - at.y) * (b[0] - at.x);
  };
  const auto& [a, b, c] = corners;
  const Point areas{area_with(b, c), area_with(c, a), area_with(a, b)};
  return 1 / (areas[0] + areas[1] + areas[2]) * areas;
}

}  // namespace femish
