#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "solvers/profile/pivot_check.hpp"

namespace femish::profile {

/// The dense matrix A* of the kept equations, and its factors, with partial pivoting.
/// A substructure is often singular until it is joined to others, so only `solve` objects to that.
class CondensedSystem {
 public:
  CondensedSystem() = default;
  /// `matrix` is by rows, for the `order` equations that start at `first_equation`.
  CondensedSystem(std::vector<double> matrix, Index order, Index first_equation,
                  const PivotCheck& check);

  static std::size_t bytes_for(Index order);

  std::span<const double> matrix() const { return matrix_; }

  /// Replaces b* by x2.
  void solve(std::span<double> x) const;

 private:
  std::vector<double> matrix_;
  std::vector<double> factors_;  // by columns, as LAPACK has them
  std::vector<double> row_scales_;
  std::vector<int> pivot_rows_;
  std::optional<Error> singularity_;
};

}  // namespace femish::profile
