#pragma once

#include <string_view>

#include "formats/pictures/canvas.hpp"

namespace femish {

// What surrounds a drawing: its heading, axes and colour bar.

inline constexpr double page_margin = 24;
inline constexpr double heading_height = 76;
inline constexpr double colour_bar_width = 104;

void draw_heading(Canvas& canvas, std::string_view title, std::string_view caption);

/// Takes an interval of values to an interval of the page.
struct Axis {
  double low = 0;
  double high = 1;
  double start = 0;  ///< where `low` lies
  double end = 0;

  double place_of(double value) const {
    return high > low ? start + (value - low) / (high - low) * (end - start) : start;
  }
};

/// Each draws a ruler with round ticks, along a line of the page. Grid lines run `grid_length` from
/// it, into the drawing.
void draw_bottom_axis(Canvas& canvas, const Axis& axis, double y, double grid_length = 0);
void draw_left_axis(Canvas& canvas, const Axis& axis, double x, double grid_length = 0);

/// The bar stands at the left of `box`, and its numbers beside it.
void draw_colour_bar(Canvas& canvas, const ColourScale& scale, const PageBox& box);

}  // namespace femish
