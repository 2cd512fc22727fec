#pragma once

#include <map>
#include <optional>

#include "formats/pictures/camera.hpp"
#include "formats/pictures/depth_buffer.hpp"
#include "formats/pictures/outlines.hpp"

namespace femish {

/// A scene's triangles as a camera sees them: shaded, and in bands of colour if there is a scale.
class Surface {
 public:
  Surface(const Scene& scene, const Camera& camera, const std::optional<ColourScale>& scale,
          const PageBox& box, const Page& page);

  /// The scene's, projected.
  const std::vector<Point>& points() const { return points_; }
  const DepthBuffer& depths() const { return depths_; }

  /// About how far it is across a face or 2-D element, on the page.
  double patch_size() const;

  /// An SVG gets polygons, unless there are so many that pixels are smaller.
  void paint(Canvas& canvas) const;

 private:
  using TilingsByColour = std::map<std::uint32_t, Tiling>;

  std::array<Point, 3> corners_of(Index triangle) const;
  Point values_of(Index triangle) const;
  double light_at(Index triangle, const Point& weights) const;
  Colour colour_at(Index triangle, PagePoint place) const;
  void paint_pixels(Canvas& canvas) const;
  std::vector<int> layers_of(std::span<const Index> triangles) const;
  void add_tiles(Index triangle, TilingsByColour& tilings) const;
  void paint_polygons(Canvas& canvas, std::span<const Index> triangles) const;

  const Scene& scene_;
  const std::optional<ColourScale>& scale_;
  bool wants_polygons_;
  std::vector<Point> points_;
  std::vector<Point> normals_;  ///< by point; empty in a plan, which is not shaded
  DepthBuffer depths_;
};

}  // namespace femish
