#include "formats/pictures/scene_picture.hpp"

#include <algorithm>
#include <cmath>

#include "formats/pictures/legends.hpp"
#include "formats/pictures/outlines.hpp"
#include "formats/pictures/surface.hpp"

namespace femish {
namespace {

// Lines and marks, over a surface that hides those behind it.
class Overlay {
 public:
  Overlay(Canvas& canvas, const Scene& scene, const Camera& camera, const Surface& surface)
      : canvas_(canvas), scene_(scene), camera_(camera), surface_(surface) {}

  // Edges fade as elements shrink, and vanish before they would cover the surface.
  void draw_edges(bool is_over_contours) {
    const double size = surface_.patch_size();
    const double strength = std::clamp((size - (is_over_contours ? 5 : 1.5)) / 10, 0.0, 1.0);
    if (strength > 0) {
      add_segments(scene_.edges);
      stroke(is_over_contours ? palette::paper.faded(0.34 * strength)
                              : palette::line.faded(0.3 + 0.6 * strength),
             is_over_contours ? 0.7 : 0.5 + 0.35 * strength);
    }
    add_segments(scene_.outline);
    stroke(palette::ink.faded(0.9), 1.1);
  }

  void draw_ghost() {
    for (const auto& [from, to] : scene_.ghost)
      add_visible_parts(camera_.project(from), camera_.project(to));
    stroke(palette::pencil.faded(0.6), 0.9);
  }

  void draw_rods(const std::optional<ColourScale>& scale) {
    const double width = scene_.rods.size() > 50'000 ? 1 : 2.5;
    std::vector<std::vector<Scene::Segment>> by_band(scale ? scale->band_count() : 1);
    for (const auto [from, to] : scene_.rods) {
      const int band = scale ? scale->band_of((scene_.values[from] + scene_.values[to]) / 2) : 0;
      by_band[band].push_back({from, to});
    }
    for (int band = 0; band < size_of(by_band); ++band) {
      add_segments(by_band[band]);
      stroke(scale ? scale->colour(band) : palette::line, scale ? 1.6 * width : width);
    }
  }

  // A needle is tangent to the surface, so its middle decides whether it shows. It is left out if
  // it would crowd an earlier one, which spreads them evenly whatever the sizes of the elements.
  void draw_fibres() {
    constexpr double spacing = 15;
    std::vector<PagePoint> taken;
    for (const auto& [centre, direction] : scene_.fibres) {
      const Point middle = camera_.project(centre);
      const auto is_near = [&](PagePoint other) {
        const Point apart{other.x - middle[0], other.y - middle[1]};
        return dot(apart, apart) < spacing * spacing;
      };
      if (!surface_.depths().shows(middle) || std::any_of(taken.rbegin(), taken.rend(), is_near))
        continue;
      taken.push_back(on_page(middle));
      const Point half = 0.42 * spacing * camera_.turned(direction);
      canvas_.add_line(on_page(middle - half), on_page(middle + half));
    }
    canvas_.stroke(palette::accent, 1.3);
  }

  // Data lie on both sides of a fitted surface, so those behind it show faintly.
  void draw_data_points() {
    const double radius = std::clamp(60 / std::sqrt(size_of(scene_.data_points) + 1.0), 0.7, 2.5);
    for (const bool is_in_front : {false, true}) {
      for (const Point& position : scene_.data_points) {
        const Point point = camera_.project(position);
        if (surface_.depths().shows(point) == is_in_front) canvas_.add_disc(on_page(point), radius);
      }
      canvas_.fill(palette::accent.faded(is_in_front ? 1 : 0.3));
    }
  }

  void draw_nodes() {
    for (const auto& [position, text] : scene_.nodes) {
      const Point point = camera_.project(position);
      if (!surface_.depths().shows(point)) continue;
      canvas_.add_disc(on_page(point), 2.6);
      canvas_.fill(palette::ink);
      canvas_.write(text, {point[0] + 4, point[1] - 8},
                    {.size = 11, .colour = palette::ink, .has_halo = true});
    }
  }

 private:
  void add_segments(std::span<const Scene::Segment> segments) {
    for (const auto [from, to] : segments)
      add_visible_parts(surface_.points()[from], surface_.points()[to]);
  }

  void add_visible_parts(const Point& from, const Point& to) {
    const int steps = 1 + static_cast<int>(std::hypot(to[0] - from[0], to[1] - from[1]));
    const auto at = [&](double step) { return from + step / steps * (to - from); };
    for (int start = 0; start < steps; ++start) {
      int end = start;
      while (end < steps && surface_.depths().shows(at(end + 0.5))) ++end;
      if (end > start) extend_lines(on_page(at(start)), on_page(at(end)));
      start = end;
    }
  }

  void extend_lines(PagePoint from, PagePoint to) {
    const auto ends_there = [&](const Polyline& line) {
      return std::hypot(line.back().x - from.x, line.back().y - from.y) < 1e-6;
    };
    if (lines_.empty() || !ends_there(lines_.back())) lines_.push_back({from});
    lines_.back().push_back(to);
  }

  void stroke(const Colour& colour, double width) {
    for (const Polyline& line : lines_) canvas_.add_line(simplified(line));
    lines_.clear();
    canvas_.stroke(colour, width);
  }

  Canvas& canvas_;
  const Scene& scene_;
  const Camera& camera_;
  const Surface& surface_;
  std::vector<Polyline> lines_;  ///< those added since the last stroke
};

void draw_rulers(Canvas& canvas, const Scene& scene, const PageBox& box) {
  constexpr double gap = 12;
  const auto [x, y, z] = bounds_of(scene);
  draw_bottom_axis(canvas, {x.least, x.greatest, box.left, box.right()}, box.bottom() + gap);
  if (box.height > 1)
    draw_left_axis(canvas, {y.least, y.greatest, box.bottom(), box.top}, box.left - gap);
}

void draw_triad(Canvas& canvas, const Camera& camera, PagePoint origin) {
  for (int axis = 0; axis < 3; ++axis) {
    Point unit{};
    unit[axis] = 1;
    const Point seen = camera.turned(unit);
    const double length = std::hypot(seen[0], seen[1]);
    if (length < 0.1) continue;
    const auto at = [&](double reach) {
      return PagePoint{origin.x + reach * seen[0], origin.y + reach * seen[1]};
    };
    canvas.add_line(origin, at(26));
    canvas.stroke(palette::pencil, 1.2);
    canvas.write(std::string(1, "xyz"[axis]), at(26 + 8 / length), {.anchor = 0.5});
  }
}

}  // namespace

void draw_scene(const TextSink& sink, const Page& page, const Scene& scene,
                const SceneOptions& options) {
  std::optional<ColourScale> scale;
  if (!scene.values.empty()) {
    const Interval range = options.range.value_or(range_of(scene.values));
    scale.emplace(range.least, range.greatest);
  }

  // The page is as tall as the scene needs, and a low scene lies level with its colour bar.
  constexpr double left = 80;
  constexpr double tallest = 500;
  const double right = page_width - page_margin - (scale ? colour_bar_width : 32);
  Camera camera(scene, options.view);
  const double needed = camera.fit({left, 0, right - left, tallest}).height;
  const double height = std::max(needed, scale ? 170.0 : camera.is_plan() ? 0.0 : 60.0);
  const PageBox box =
      camera.fit({left, heading_height + std::round((height - needed) / 2), right - left, tallest});
  const double bottom = heading_height + height;

  Canvas canvas(page, bottom + (camera.is_plan() ? 52 : 36));
  const Surface surface(scene, camera, scale, box, page);
  surface.paint(canvas);
  Overlay overlay(canvas, scene, camera, surface);
  overlay.draw_ghost();
  overlay.draw_edges(scale.has_value());
  overlay.draw_rods(scale);
  overlay.draw_fibres();
  overlay.draw_data_points();
  overlay.draw_nodes();

  draw_heading(canvas, page.title, options.caption);
  if (camera.is_plan()) {
    draw_rulers(canvas, scene, box);
  } else {
    draw_triad(canvas, camera, {50, bottom - 10});
  }
  if (scale) {
    const double bar_left = camera.is_plan() ? box.right() + 32 : right + 32;
    draw_colour_bar(canvas, *scale, {bar_left, heading_height, 0, height});
  }
  canvas.finish(sink);
}

}  // namespace femish
