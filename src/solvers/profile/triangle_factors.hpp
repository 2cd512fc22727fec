#pragma once

#include <vector>

#include "solvers/profile/factors.hpp"
#include "solvers/profile/pivot_check.hpp"
#include "solvers/profile/strip_kernels.hpp"

namespace femish::profile {

/// A = L D U without pivoting, in the profile or block format. L and U have unit diagonals, and a
/// symmetric matrix stores no U. Only the first `pivot_count` equations are eliminated.
class TriangleFactors : public Factors {
 public:
  /// `settings` must be in force. `other_bytes` counts against their memory bound.
  TriangleFactors(const CompressedRowMatrix& matrix, bool symmetric, Index pivot_count,
                  const ProfileSettings& settings, const StripKernels& kernels,
                  const PivotCheck& check, std::size_t other_bytes);

  void forward(std::span<double> x) const override;
  void backward(std::span<double> x) const override;
  const StripStore& store() const override { return store_; }

  /// The stored values from row and column `first` on, dense and by rows: L, D and U in one square.
  /// From `pivot_count` on, that is the condensed matrix.
  std::vector<double> trailing_square(Index first) const;

 private:
  void load(const CompressedRowMatrix& matrix, const Segment& segment);
  void check_pivots(Index strip, const PivotCheck& check) const;

  Index pivot_count_;
  StripLayout layout_;
  StripStore store_;
  std::vector<double> diagonal_;
};

}  // namespace femish::profile
