#include "formats/pictures/surface.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/parallel.hpp"

namespace femish {
namespace {

constexpr Index most_polygons = 20'000;

std::vector<Point> projected(const Scene& scene, const Camera& camera) {
  std::vector<Point> points;
  points.reserve(scene.points.size());
  for (const Point& position : scene.points) points.push_back(camera.project(position));
  return points;
}

// A pale colour in plain shadow looks dirty, so the bare body's shadows are blue.
Colour body_in(double light) {
  const auto [red, green, blue, opacity] = palette::body;
  return {red * (1.3 * light - 0.3), green * light, blue * (0.65 * light + 0.35)};
}

// The corners of a polygon on the page, each with a value in place of its depth.
using Polygon = std::vector<Point>;

// The part where the value lies above the level if `sense` is 1, or below it if -1.
Polygon clipped(const Polygon& polygon, double level, double sense) {
  Polygon part;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Point& a = polygon[i];
    const Point& b = polygon[(i + 1) % polygon.size()];
    const bool keeps_a = sense * (a[2] - level) >= 0;
    if (keeps_a) part.push_back(a);
    if (keeps_a != (sense * (b[2] - level) >= 0))
      part.push_back(a + (level - a[2]) / (b[2] - a[2]) * (b - a));
  }
  return part;
}

// All turn the same way, so that those which overlap in one path leave no hole.
void add_polygon(Canvas& canvas, const Polygon& polygon, bool is_reversed) {
  std::vector<PagePoint> border;
  for (const Point& corner : polygon) border.push_back(on_page(corner));
  if (border.empty()) return;
  border.push_back(border.front());
  if (is_reversed) std::reverse(border.begin(), border.end());
  canvas.add_line(border);
}

}  // namespace

Surface::Surface(const Scene& scene, const Camera& camera, const std::optional<ColourScale>& scale,
                 const PageBox& box, const Page& page)
    : scene_(scene),
      scale_(scale),
      wants_polygons_(page.format == Page::Format::svg),
      points_(projected(scene, camera)),
      depths_(points_, scene.triangles, box, page.pixels_per_unit()) {
  if (camera.is_plan()) return;
  normals_.resize(points_.size());
  for (const Scene::Triangle& triangle : scene.triangles) {
    const auto [a, b, c] = triangle;
    const Point normal = cross(points_[b] - points_[a], points_[c] - points_[a]);
    for (const Index corner : triangle) normals_[corner] = normals_[corner] + normal;
  }
}

double Surface::patch_size() const {
  double area = 0;
  for (const auto [a, b, c] : scene_.triangles) {
    const Point normal = cross(points_[b] - points_[a], points_[c] - points_[a]);
    area += std::sqrt(dot(normal, normal)) / 2;
  }
  return std::sqrt(area / std::max(scene_.patch_count, 1));
}

std::array<Point, 3> Surface::corners_of(Index triangle) const {
  const auto [a, b, c] = scene_.triangles[triangle];
  return {points_[a], points_[b], points_[c]};
}

// A corner that has no value, such as a stress where an element is collapsed, takes a neighbour's.
Point Surface::values_of(Index triangle) const {
  if (!scale_) return {NAN, NAN, NAN};
  const auto [a, b, c] = scene_.triangles[triangle];
  Point values{scene_.values[a], scene_.values[b], scene_.values[c]};
  for (int i = 0; i < 5; ++i) {
    if (!std::isfinite(values[i % 3])) values[i % 3] = values[(i + 2) % 3];
  }
  return values;
}

// Lambert's law, with a lamp above the viewer's left shoulder. Contours get less shadow, so that
// their colours can still be read off the bar. Light comes in steps, which keep the file small.
double Surface::light_at(Index triangle, const Point& weights) const {
  if (normals_.empty()) return 1;
  constexpr Point lamp{-0.36, -0.52, -0.77};
  const auto [a, b, c] = scene_.triangles[triangle];
  const Point normal =
      weights[0] * normals_[a] + weights[1] * normals_[b] + weights[2] * normals_[c];
  const double facing =
      dot(normal, lamp) / std::copysign(std::sqrt(dot(normal, normal)), -normal[2]);
  const double shadow = 0.32 * (1 - (facing > -0.3 ? facing : -0.3));
  return std::round(80 * (1.04 - shadow)) / 80;
}

Colour Surface::colour_at(Index triangle, PagePoint place) const {
  if (triangle == no_index) return palette::paper;
  const Point weights = weights_in(corners_of(triangle), place);
  const double value = dot(weights, values_of(triangle));
  const double light = light_at(triangle, weights);
  return std::isfinite(value) ? scale_->colour(scale_->band_of(value)).lit(light) : body_in(light);
}

void Surface::paint(Canvas& canvas) const {
  if (scene_.triangles.empty()) return;
  if (!wants_polygons_) return paint_pixels(canvas);
  std::vector<Index> visible = depths_.visible_triangles();
  if (size_of(visible) > most_polygons) return paint_pixels(canvas);
  paint_polygons(canvas, std::move(visible));
}

void Surface::paint_pixels(Canvas& canvas) const {
  Image image{depths_.pixels_across(), depths_.pixels_down()};
  image.pixels.resize(static_cast<std::size_t>(image.width) * image.height);
  const int side = depths_.samples_per_pixel();
  for_each_range(size_of(image.pixels), 1 << 16, [&](Index begin, Index end) {
    for (Index pixel = begin; pixel < end; ++pixel) {
      Colour sum;
      for (int sample = 0; sample < side * side; ++sample) {
        const int column = pixel % image.width * side + sample % side;
        const int row = pixel / image.width * side + sample / side;
        const Colour seen =
            colour_at(depths_.triangle_at(column, row), depths_.place_of(column, row));
        sum = {sum.red + seen.red, sum.green + seen.green, sum.blue + seen.blue};
      }
      image.pixels[pixel] = pixel_of(sum.lit(1.0 / (side * side)));
    }
  });
  canvas.paint(image, depths_.box());
}

// The farthest triangles come first. Those of one depth, as in a plan, make one path of each
// colour.
void Surface::paint_polygons(Canvas& canvas, std::vector<Index> triangles) const {
  const auto depth_of = [&](Index triangle) {
    const auto [a, b, c] = corners_of(triangle);
    return std::round(a[2] + b[2] + c[2]);
  };
  std::ranges::stable_sort(triangles, std::greater(), depth_of);

  std::map<std::uint32_t, std::vector<std::pair<Polygon, bool>>> layer;
  for (auto next = triangles.begin(); next != triangles.end();) {
    const Index triangle = *next++;
    const auto [a, b, c] = corners_of(triangle);
    const Point values = values_of(triangle);
    const Polygon whole{{a[0], a[1], values[0]}, {b[0], b[1], values[1]}, {c[0], c[1], values[2]}};
    const bool is_reversed = cross(b - a, c - a)[2] < 0;
    const double light = light_at(triangle, {1, 1, 1});
    if (std::isfinite(values[0])) {
      const auto [least, greatest] = std::ranges::minmax(values);
      const int first = scale_->band_of(least);
      const int last = scale_->band_of(greatest);
      for (int band = first; band <= last; ++band) {
        Polygon part = band > first ? clipped(whole, scale_->level(band), 1) : whole;
        if (band < last) part = clipped(part, scale_->level(band + 1), -1);
        layer[pixel_of(scale_->colour(band).lit(light))].emplace_back(part, is_reversed);
      }
    } else {
      layer[pixel_of(body_in(light))].emplace_back(whole, is_reversed);
    }

    if (next != triangles.end() && depth_of(*next) == depth_of(triangle)) continue;
    for (const auto& [colour, polygons] : layer) {
      for (const auto& [polygon, reversed] : polygons) add_polygon(canvas, polygon, reversed);
      canvas.fill_tile(Colour::from_hex(colour));
    }
    layer.clear();
  }
}

}  // namespace femish
