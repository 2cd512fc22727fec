#pragma once

#include <span>

#include "solvers/multigrid/near_null_space.hpp"
#include "sparse/block_matrix.hpp"

namespace femish {

/// How strongly a block ties two points: minus its trace over the translations. For a solid that is
/// a multiple of the Laplacian's coupling. The sign matters, since stretched elements couple their
/// distant nodes by large entries of the wrong sign.
inline double coupling_of(const double* block, int block_size, int translation_count) {
  double trace = block[0];
  for (int row = 1; row < translation_count; ++row) trace += block[row * block_size + row];
  return -trace;
}

/// Beside a point's strongest. Stretched bricks have spurious couplings of up to a quarter.
inline constexpr double least_strong_coupling = 0.27;

/// Small clusters of strongly coupled points. Each becomes one point of the next level.
struct Aggregates {
  Index count = 0;
  Array<Index> of_point;    ///< no_index if the point is fixed, or needs no more than smoothing
  Array<double> strongest;  ///< each point's strongest coupling to another
};

/// The greedy method of Vanek, Mandel and Brezina. `scales` is zero in the rows that are fixed. A
/// coupling is judged beside the geometric mean of the strongest at its two ends.
Aggregates aggregate(const BlockMatrix& matrix, std::span<const double> scales,
                     const NearNullSpace& space);

}  // namespace femish
