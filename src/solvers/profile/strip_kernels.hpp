#pragma once

#include <algorithm>

#include "core/index.hpp"
#include "core/vector_unit.hpp"
#include "solvers/profile/strip_layout.hpp"

namespace femish::profile {

/// The step that all elimination is made of: C(i,j) -= sum over k of A(i,k) B(skipped + j, k).
/// Each operand is a piece of a strip, and lies within one block if there are blocks.
///
/// Column j has depth + min(j, chained) terms. With `chained` columns, C follows on from A in
/// memory, so its first columns become terms of its later ones: a product, then a triangular solve.
struct Update {
  double* target;       ///< C
  const double* left;   ///< A
  const double* right;  ///< B
  Index height;         ///< the rows of each
  Index depth;
  Index chained = 0;
  Index skipped = 0;  ///< C has height - skipped columns
};

/// The arithmetic of elimination, compiled for one layout and one vector unit.
/// Only the first `pivot_count` equations are eliminated.
struct StripKernels {
  void (*update)(const Update& update);

  /// Turns the entries of `strip` in the columns of the finished strips `sources` into those of
  /// L D and D U. Its earlier columns must have had their turn.
  void (*reduce)(const Segment& segment, Index strip, const Segment& sources, Index pivot_count);

  /// Divides a fully reduced strip by D, and factorises the square where it meets the diagonal.
  void (*finish)(const Segment& segment, Index strip, Index pivot_count, double* diagonal,
                 double* scratch);
};

/// `settings` must be in force, and the processor must have `unit`.
StripKernels kernels_for(const ProfileSettings& settings, bool substructuring, VectorUnit unit);

/// The columns that `finish` takes at a time: a block, or what fits easily in the fastest cache.
inline Index piece_width(const StripLayout& layout) {
  return layout.blocked ? layout.height : 1024 / layout.height;
}

/// The values of scratch space that `finish` needs.
inline Index scratch_size(const StripLayout& layout) {
  return layout.height * (layout.height + piece_width(layout)) + piece_width(layout);
}

}  // namespace femish::profile
