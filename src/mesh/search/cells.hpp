#pragma once

#include <vector>

#include "mesh/search/box_tree.hpp"
#include "mesh/search/patches.hpp"

namespace femish {

/// A box of a patch's u, small enough for its image to be nearly flat and straight-sided.
struct Cell {
  Index patch;
  Xi low{};
  Xi high{};

  /// The distance to a point that is nearer than this has one minimum in the cell. It is a fraction
  /// of the least radius of curvature, and 0 beside a collapsed edge or a fold.
  double reach = 0;

  /// The image lies within `extent`, measured along orthonormal axes: tangents, then normals.
  std::array<Point, 3> axes{};
  Bounds extent;

  /// Along the axes, from the nearest point of `extent`.
  Point offset_of(const Point& point) const {
    return extent.offset_of({dot(axes[0], point), dot(axes[1], point), dot(axes[2], point)});
  }
};

struct Cells {
  std::vector<Cell> cells;
  std::vector<Bounds> bounds;  ///< of each one's image
};

/// Halves each patch until no tangent or normal turns by more than about 20 degrees in a cell.
Cells cut_into_cells(const Patches& patches);

}  // namespace femish
