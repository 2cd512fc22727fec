#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "formats/pictures/canvas.hpp"

namespace femish {

// An SVG spells out every point, so shapes are given as few as will look the same.

using Polyline = std::vector<PagePoint>;

/// Without the points that lie within a twentieth of a unit of the line through the others
/// (Douglas and Peucker's method). It keeps both ends.
Polyline simplified(const Polyline& line);

/// The union of polygons, kept as its border: an edge that two of them share cancels.
class Tiling {
 public:
  /// The corners may run either way round.
  void add(std::span<const PagePoint> corners);
  /// Closed and simplified. Holes run the other way round, so the nonzero rule fills the union.
  std::vector<Polyline> outlines() &&;

 private:
  /// On a fine grid, so that corners which differ by rounding are the same.
  using Corner = std::pair<std::int64_t, std::int64_t>;

  void add_edge(Corner from, Corner to);

  std::multimap<Corner, Corner> edges_;
};

}  // namespace femish
