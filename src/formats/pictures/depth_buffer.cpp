#include "formats/pictures/depth_buffer.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/ascending.hpp"
#include "core/interrupt.hpp"

namespace femish {
namespace {

int pixel_before(double place, double pixels_per_unit) {
  return static_cast<int>(std::floor(place * pixels_per_unit)) - 1;
}

int pixels_spanned(double from, double to, double pixels_per_unit) {
  return pixel_before(to, pixels_per_unit) - pixel_before(from, pixels_per_unit) + 3;
}

}  // namespace

DepthBuffer::DepthBuffer(std::span<const Point> points, std::span<const Scene::Triangle> triangles,
                         const PageBox& box, double pixels_per_unit)
    : samples_per_pixel_(pixels_per_unit <= 1.5 ? 3 : 2),
      density_(samples_per_pixel_ * pixels_per_unit),
      corner_{pixel_before(box.left, pixels_per_unit) / pixels_per_unit,
              pixel_before(box.top, pixels_per_unit) / pixels_per_unit},
      columns_(samples_per_pixel_ * pixels_spanned(box.left, box.right(), pixels_per_unit)),
      rows_(samples_per_pixel_ * pixels_spanned(box.top, box.bottom(), pixels_per_unit)),
      nearest_(static_cast<std::size_t>(columns_) * rows_, no_index),
      depths_(nearest_.size(), std::numeric_limits<float>::infinity()) {
  for (Index triangle = 0; triangle < size_of(triangles); ++triangle) {
    if (triangle % 1024 == 0) check_interrupt();
    const auto [a, b, c] = triangles[triangle];
    insert(triangle, {points[a], points[b], points[c]});
  }
}

PageBox DepthBuffer::box() const {
  return {corner_.x, corner_.y, columns_ / density_, rows_ / density_};
}

template <class Visit>
void DepthBuffer::for_each_sample(const std::array<Point, 3>& corners, double margin,
                                  Visit visit) const {
  const auto& [a, b, c] = corners;
  const auto samples_along = [&](int axis, double start, int count) {
    const auto [least, greatest] =
        std::minmax({corners[0][axis], corners[1][axis], corners[2][axis]});
    const auto sample = [&](double place) {
      return static_cast<int>(std::clamp((place - start) * density_ + 0.5, 0.0, 1.0 * count));
    };
    return std::array{sample(least - 1e-6), sample(greatest + 1e-6)};
  };
  const auto [first_column, end_column] = samples_along(0, corner_.x, columns_);
  const auto [first_row, end_row] = samples_along(1, corner_.y, rows_);
  for (int row = first_row; row < end_row; ++row) {
    for (int column = first_column; column < end_column; ++column) {
      const Point weights = weights_in(corners, place_of(column, row));
      if (weights[0] > margin && weights[1] > margin && weights[2] > margin)
        visit(row * columns_ + column, static_cast<float>(dot(weights, {a[2], b[2], c[2]})));
    }
  }
}

// Triangles overlap a little, so that rounding leaves no pinholes between them.
void DepthBuffer::insert(Index triangle, const std::array<Point, 3>& corners) {
  for_each_sample(corners, -1e-4, [&](int sample, float depth) {
    if (depth >= depths_[sample]) return;
    depths_[sample] = depth;
    nearest_[sample] = triangle;
  });
}

std::vector<Index> DepthBuffer::triangles_hiding(const std::array<Point, 3>& corners) const {
  constexpr float allowance = 0.01F;
  std::vector<Index> triangles;
  for_each_sample(corners, 1e-3, [&](int sample, float depth) {
    if (depth > depths_[sample] + allowance) triangles.push_back(nearest_[sample]);
  });
  return ascending(std::move(triangles));
}

std::vector<Index> DepthBuffer::visible_triangles() const {
  std::vector<Index> triangles;
  std::unique_copy(nearest_.begin(), nearest_.end(), std::back_inserter(triangles));
  std::erase(triangles, no_index);
  return ascending(std::move(triangles));
}

// However steep the surface, one of the four samples round a point on it lies no nearer.
bool DepthBuffer::shows(const Point& point) const {
  constexpr double allowance = 0.8;
  const auto before = [&](double place, int count) {
    return static_cast<int>(std::clamp(place * density_ - 0.5, 0.0, count - 2.0));
  };
  const int sample =
      before(point[1] - corner_.y, rows_) * columns_ + before(point[0] - corner_.x, columns_);
  return point[2] <=
         allowance + std::max({depths_[sample], depths_[sample + 1], depths_[sample + columns_],
                               depths_[sample + columns_ + 1]});
}

}  // namespace femish
