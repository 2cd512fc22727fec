#pragma once

#include <optional>

#include "solvers/direct.hpp"
#include "solvers/frontal/frontal_lu.hpp"

namespace femish {

/// Factorises a series of matrices with one symmetric pattern, as Newton's method needs. The quick
/// frontal factors are tried on a solution that is known, and if they miss it, UMFPACK's are.
class TangentSolver {
 public:
  /// False if the matrix is singular, to rounding.
  bool factorise(const CompressedRowMatrix& matrix);

  std::vector<double> solve(std::span<const double> load) const;

  /// The same in place, for the matrix scaled on both sides so that its pivots are about 1.
  void solve_scaled(std::vector<double>& values) const;

  /// Nothing unless every pivot was on the diagonal.
  std::optional<Index> negative_pivot_count() const {
    return has_fallen_back_ ? std::nullopt : frontal_->negative_pivot_count();
  }

  Index order() const { return size_of(scales_); }
  bool has_fallen_back() const { return has_fallen_back_; }

 private:
  bool finds_known_solution(const CompressedRowMatrix& matrix, double tolerance) const;

  std::vector<double> scales_;
  std::optional<FrontalLu> frontal_;
  std::optional<DirectSolver> fallback_;
  bool has_fallen_back_ = false;
};

}  // namespace femish
