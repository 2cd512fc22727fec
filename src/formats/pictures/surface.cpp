#include "formats/pictures/surface.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/distance.hpp"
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

// Light comes in steps, which keep the file small.
constexpr double light_steps = 80;

int step_of(double light) { return static_cast<int>(std::lround(light * light_steps)); }

// A convex part of a triangle, by the barycentric coordinates of its corners.
using Piece = std::vector<Point>;

// The part where a linear function lies above the level if `sense` is 1, or below it if -1.
Piece clipped(const Piece& piece, const Point& at_corners, double level, double sense) {
  Piece part;
  for (std::size_t i = 0; i < piece.size(); ++i) {
    const Point& a = piece[i];
    const Point& b = piece[(i + 1) % piece.size()];
    const double above_a = sense * (dot(a, at_corners) - level);
    const double above_b = sense * (dot(b, at_corners) - level);
    if (above_a >= 0) part.push_back(a);
    if ((above_a >= 0) != (above_b >= 0))
      part.push_back(a + above_a / (above_a - above_b) * (b - a));
  }
  return part;
}

// The parts of a piece in each band of a linear function. Band b starts at `level(b)`.
template <class BandOf, class Level>
std::vector<std::pair<int, Piece>> bands_of(const Piece& piece, const Point& at_corners,
                                            BandOf band_of, Level level) {
  const int first = band_of(std::ranges::min(at_corners));
  const int last = band_of(std::ranges::max(at_corners));
  std::vector<std::pair<int, Piece>> parts;
  for (int band = first; band <= last; ++band) {
    Piece part = band > first ? clipped(piece, at_corners, level(band), 1) : piece;
    if (band < last) part = clipped(part, at_corners, level(band + 1), -1);
    if (!part.empty()) parts.emplace_back(band, std::move(part));
  }
  return parts;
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
    area += length(normal) / 2;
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
// their colours can still be read off the bar.
double Surface::light_at(Index triangle, const Point& weights) const {
  if (normals_.empty()) return 1;
  constexpr Point lamp{-0.36, -0.52, -0.77};
  const auto [a, b, c] = scene_.triangles[triangle];
  const Point normal =
      weights[0] * normals_[a] + weights[1] * normals_[b] + weights[2] * normals_[c];
  // The triangle says which side is seen: near a silhouette the smoothed normal may point away.
  const double side = -cross(points_[b] - points_[a], points_[c] - points_[a])[2];
  const double facing = dot(normal, lamp) / std::copysign(length(normal), side);
  const double shadow = 0.32 * (1 - (facing > -0.3 ? facing : -0.3));
  return 1.04 - shadow;
}

Colour Surface::colour_at(Index triangle, PagePoint place) const {
  if (triangle == no_index) return palette::paper;
  const Point weights = weights_in(corners_of(triangle), place);
  const double value = dot(weights, values_of(triangle));
  const double light = step_of(light_at(triangle, weights)) / light_steps;
  return std::isfinite(value) ? scale_->colour(scale_->band_of(value)).lit(light) : body_in(light);
}

void Surface::paint(Canvas& canvas) const {
  if (scene_.triangles.empty()) return;
  if (!wants_polygons_) return paint_pixels(canvas);
  const std::vector<Index> visible = depths_.visible_triangles();
  if (size_of(visible) > most_polygons) return paint_pixels(canvas);
  paint_polygons(canvas, visible);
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

// A triangle's layer is 0 if nothing hides any of it, and otherwise lies below the layers of those
// that do. Triangles that cross hide each other, so the passes are few.
std::vector<int> Surface::layers_of(std::span<const Index> triangles) const {
  constexpr int most_passes = 8;
  std::vector<std::vector<Index>> in_front;
  in_front.reserve(triangles.size());
  for (const Index triangle : triangles)
    in_front.push_back(depths_.triangles_hiding(corners_of(triangle)));

  std::vector<int> layers(scene_.triangles.size());
  for (int pass = 0; pass < most_passes; ++pass) {
    for (std::size_t i = 0; i < triangles.size(); ++i) {
      int& layer = layers[triangles[i]];
      for (const Index other : in_front[i]) layer = std::min(layer, layers[other] - 1);
    }
  }
  return layers;
}

// Cuts the triangle along the contours of its values and of its light.
void Surface::add_tiles(Index triangle, TilingsByColour& tilings) const {
  const Piece whole{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  const std::array<Point, 3> corners = corners_of(triangle);
  const Point lights{light_at(triangle, whole[0]), light_at(triangle, whole[1]),
                     light_at(triangle, whole[2])};
  const auto add = [&](const Piece& piece, const Colour& colour) {
    Polyline border;
    for (const auto& [a, b, c] : piece)
      border.push_back(on_page(a * corners[0] + b * corners[1] + c * corners[2]));
    tilings[pixel_of(colour)].add(border);
  };
  const auto least_light = [](int step) { return (step - 0.5) / light_steps; };
  const auto band_of = [&](double value) { return scale_->band_of(value); };
  const auto level = [&](int band) { return scale_->level(band); };

  const Point values = values_of(triangle);
  for (const auto& [step, lit] : bands_of(whole, lights, step_of, least_light)) {
    if (!std::isfinite(values[0])) {
      add(lit, body_in(step / light_steps));
      continue;
    }
    for (const auto& [band, piece] : bands_of(lit, values, band_of, level))
      add(piece, scale_->colour(band).lit(step / light_steps));
  }
}

// From the lowest layer up, with one path for each colour of a layer.
void Surface::paint_polygons(Canvas& canvas, std::span<const Index> triangles) const {
  const std::vector<int> layer_of = layers_of(triangles);
  std::map<int, TilingsByColour> layers;
  for (const Index triangle : triangles) add_tiles(triangle, layers[layer_of[triangle]]);
  for (auto& [layer, tilings] : layers) {
    for (auto& [colour, tiling] : tilings) {
      for (const Polyline& outline : std::move(tiling).outlines()) canvas.add_line(outline);
      canvas.fill_tile(Colour::from_hex(colour));
    }
  }
}

}  // namespace femish
