#pragma once

#include <vector>

#include "core/array.hpp"
#include "core/index.hpp"

namespace femish {

/// What a matrix would take to zero if nothing were fixed: the constant for a scalar, and the
/// rigid-body motions for a solid. Smoothing cannot reduce such errors, so every coarser level of a
/// multigrid must hold them.
///
/// For blocks of size 1 there is 1 mode; for size 2, 3 modes; and for size 3, 3 or 6.
struct NearNullSpace {
  int mode_count = 1;
  int translation_count = 1;  ///< these modes come first, and each is 1 in its own component

  /// Row by row, the value of each mode. Rotations should be scaled to about 1 at their largest.
  Array<double> modes;

  /// By point, the point that holds the value of which it is a derivative, or else itself. Empty if
  /// all are values.
  std::vector<Index> leaders;

  bool is_leader(Index point) const { return leaders.empty() || leaders[point] == point; }
};

}  // namespace femish
