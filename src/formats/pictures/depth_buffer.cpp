#include "formats/pictures/depth_buffer.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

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

void DepthBuffer::insert(Index triangle, const std::array<Point, 3>& corners) {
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
      // Triangles overlap a little, so that rounding leaves no pinholes between them.
      const Point weights = weights_in(corners, place_of(column, row));
      if (!(weights[0] > -1e-4 && weights[1] > -1e-4 && weights[2] > -1e-4)) continue;
      const auto depth = static_cast<float>(dot(weights, {a[2], b[2], c[2]}));
      const int sample = row * columns_ + column;
      if (depth >= depths_[sample]) continue;
      depths_[sample] = depth;
      nearest_[sample] = triangle;
    }
  }
}

std::vector<Index> DepthBuffer::visible_triangles() const {
  std::vector<Index> triangles;
  std::unique_copy(nearest_.begin(), nearest_.end(), std::back_inserter(triangles));
  std::sort(triangles.begin(), triangles.end());
  triangles.erase(std::unique(triangles.begin(), triangles.end()), triangles.end());
  std::erase(triangles, no_index);
  return triangles;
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
