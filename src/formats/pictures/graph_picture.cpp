#include <algorithm>
#include <cmath>

#include "formats/pictures/legends.hpp"
#include "formats/pictures/scene_picture.hpp"
#include "formats/pictures/ticks.hpp"

namespace femish {
namespace {

// Out to the next round values, so that the curve lies within the grid.
Interval rounded_out(Interval range) {
  if (is_one_value(range.least, range.greatest)) {
    const double margin = std::abs(range.least) > 1e-280 ? std::abs(range.least) / 2 : 1;
    range = {range.least - margin, range.greatest + margin};
  }
  const double step = round_step((range.greatest - range.least) / 7);
  return {std::floor(range.least / step + 1e-6) * step,
          std::ceil(range.greatest / step - 1e-6) * step};
}

}  // namespace

bool is_graph(const Scene& scene) {
  if (scene.values.empty() || !scene.triangles.empty()) return false;
  const auto [x, y, z] = bounds_of(scene);
  return y.greatest - y.least + z.greatest - z.least <= 1e-9 * (x.greatest - x.least);
}

void draw_graph(const TextSink& sink, const Page& page, const Scene& scene,
                const SceneOptions& options) {
  constexpr PageBox box{84, heading_height, page_width - 84 - 44, 340};
  const Interval span = bounds_of(scene)[0];
  const Interval range = rounded_out(options.range.value_or(range_of(scene.values)));
  const Axis across{span.least, span.greatest, box.left, box.right()};
  const Axis up{range.least, range.greatest, box.bottom(), box.top};
  const auto place_of = [&](Index point) {
    const double value = std::clamp(scene.values[point], range.least, range.greatest);
    return PagePoint{across.place_of(scene.points[point][0]), up.place_of(value)};
  };

  Canvas canvas(page, box.bottom() + 52);
  draw_heading(canvas, page.title, options.caption);
  draw_bottom_axis(canvas, across, box.bottom(), box.height);
  draw_left_axis(canvas, up, box.left, box.width);
  canvas.write("x", {box.left + box.width / 2, box.bottom() + 35}, {.anchor = 0.5});

  // Each element is a run of segments. One too short to see is joined to the next.
  std::vector<std::vector<PagePoint>> curves;
  std::vector<PagePoint> element_ends;
  const auto distance = [](PagePoint a, PagePoint b) { return std::hypot(a.x - b.x, a.y - b.y); };
  for (Index rod = 0; rod < size_of(scene.rods); ++rod) {
    const auto [from, to] = scene.rods[rod];
    if (!std::isfinite(scene.values[from] + scene.values[to])) continue;
    if (rod == 0 || scene.rods[rod - 1][1] != from) element_ends.push_back(place_of(from));
    if (rod + 1 == size_of(scene.rods) || scene.rods[rod + 1][0] != to)
      element_ends.push_back(place_of(to));
    if (curves.empty() || distance(curves.back().back(), place_of(from)) > 0.5)
      curves.push_back({place_of(from)});
    if (distance(curves.back().back(), place_of(to)) > 0.25) curves.back().push_back(place_of(to));
  }
  for (const std::vector<PagePoint>& curve : curves) canvas.add_line(curve);
  canvas.stroke(palette::line, 2);
  if (element_ends.size() <= 120) {
    for (const PagePoint& end : element_ends) canvas.add_disc(end, 3.2);
    canvas.fill(palette::line);
  }
  canvas.finish(sink);
}

}  // namespace femish
