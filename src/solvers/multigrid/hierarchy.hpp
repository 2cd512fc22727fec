#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "solvers/direct.hpp"
#include "solvers/multigrid/near_null_space.hpp"
#include "solvers/threads.hpp"
#include "sparse/block_matrix.hpp"

namespace femish {

/// The levels of a multigrid, for use as a preconditioner. They are coarsened geometrically for as
/// long as the matrix allows it, and otherwise by smoothed aggregation.
///
/// The cycle runs in single precision. That is safe however ill-conditioned A is, because only the
/// smoothers see rounded matrices: every coarse matrix is formed, and the last is factorised, in
/// double precision.
class Hierarchy {
 public:
  /// A must be symmetric, and outlive this. Where `diagonal` has a zero in place of A's, that
  /// row and column are left out.
  Hierarchy(const BlockMatrix& matrix, Array<double> diagonal, NearNullSpace space);
  ~Hierarchy();

  /// z = M r, where M, one V-cycle, is symmetric and near A^-1. Fixed rows get 0.
  void apply(std::span<const double> r, std::span<double> z);

  int level_count() const { return size_of(levels_); }

 private:
  struct Level;

  void factorise_last(const BlockMatrix& matrix, std::span<const double> scales);
  void solve_last();
  void cycle(std::size_t number);

  SerialBlas serial_blas_;  ///< its idle threads would spin, and hold up ours
  Array<double> scales_;
  double largest_scale_ = 0;
  std::vector<std::unique_ptr<Level>> levels_;
  std::optional<DirectSolver> last_factors_;
};

}  // namespace femish
