#include "formats/pictures/legends.hpp"

#include <algorithm>
#include <cmath>

#include "formats/pictures/ticks.hpp"

namespace femish {
namespace {

constexpr double tick_length = 4;

// A line one unit wide is sharp only along the middle of a row of pixels.
double sharp(double place) { return std::floor(place) + 0.5; }

// `at(along, outwards)` is a point of the page.
template <class Place>
void draw_axis(Canvas& canvas, const Axis& axis, double grid_length, bool is_upright, Place at) {
  const double room = std::abs(axis.end - axis.start) / (is_upright ? 37 : 72);
  const std::vector<double> ticks = ticks_between(axis.low, axis.high, room);
  const double step = ticks.size() > 1 ? ticks[1] - ticks[0] : 0;
  for (const double tick : ticks) {
    const double place = sharp(axis.place_of(tick));
    if (grid_length > 0) {
      canvas.add_line(at(place, 0), at(place, -grid_length));
      canvas.stroke(palette::rule, 1);
    }
    canvas.add_line(at(place, 0), at(place, tick_length));
    canvas.stroke(palette::pencil, 1);
    canvas.write(tick_text(tick, step), at(place, is_upright ? 8 : 15),
                 {.size = 11, .anchor = is_upright ? 1 : 0.5});
  }
  canvas.add_line(at(sharp(axis.start), 0), at(sharp(axis.end), 0));
  canvas.stroke(palette::pencil, 1);
}

void write_to_fit(Canvas& canvas, std::string_view text, double y, Lettering lettering) {
  const double excess = canvas.width_of(text, lettering) / (page_width - 2 * page_margin);
  lettering.size = std::max(7.0, lettering.size / std::max(1.0, excess));
  canvas.write(text, {page_margin, y}, lettering);
}

}  // namespace

void draw_heading(Canvas& canvas, std::string_view title, std::string_view caption) {
  write_to_fit(canvas, title, 27, {.size = 16, .colour = palette::ink, .is_bold = true});
  write_to_fit(canvas, caption, 49, {});
}

void draw_bottom_axis(Canvas& canvas, const Axis& axis, double y, double grid_length) {
  draw_axis(canvas, axis, grid_length, false, [&](double along, double outwards) {
    return PagePoint{along, sharp(y) + outwards};
  });
}

void draw_left_axis(Canvas& canvas, const Axis& axis, double x, double grid_length) {
  draw_axis(canvas, axis, grid_length, true, [&](double along, double outwards) {
    return PagePoint{sharp(x) - outwards, along};
  });
}

void draw_colour_bar(Canvas& canvas, const ColourScale& scale, const PageBox& box) {
  constexpr double thickness = 16;
  const int count = scale.band_count();
  const double left = std::round(box.left);
  const auto y_of = [&](int level) {
    return std::round(box.bottom() - box.height * level / count);
  };
  for (int band = 0; band < count; ++band) {
    canvas.add_box({left, y_of(band + 1), thickness, y_of(band) - y_of(band + 1)});
    canvas.fill(scale.colour(band));
  }

  const double step = scale.level(1) - scale.level(0);
  if (step == 0) {
    return canvas.write(tick_text(scale.level(0), 0),
                        {left + thickness + 8, box.top + box.height / 2}, {.size = 11});
  }
  int stride = 1;
  for (const int candidate : {1, 2, 4, 5, 10}) {
    stride = candidate;
    const bool is_round = round_step(stride * step) < 1.01 * stride * step;
    if (is_round && stride * box.height / count >= 20) break;
  }
  for (int level = 0; level <= count; ++level) {
    if (std::llround(scale.level(level) / step) % stride != 0) continue;
    const double y = y_of(level) + (level == 0 ? -0.5 : 0.5);
    canvas.add_line({left + thickness, y}, {left + thickness + tick_length, y});
    canvas.stroke(palette::pencil, 1);
    canvas.write(tick_text(scale.level(level), step), {left + thickness + 8, y}, {.size = 11});
  }
}

}  // namespace femish
