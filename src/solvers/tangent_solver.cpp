#include "solvers/tangent_solver.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/interrupt.hpp"

namespace femish {
namespace {

// S such that the pivots of S A S are about 1. A constraint's is what eliminating its neighbours
// would leave.
std::vector<double> pivot_scales(const CompressedRowMatrix& matrix) {
  std::vector<double> diagonal(matrix.row_count);
  for (Index row = 0; row < matrix.row_count; ++row) diagonal[row] = std::abs(matrix.at(row, row));
  std::vector<double> scales(matrix.row_count);
  for (Index row = 0; row < matrix.row_count; ++row) {
    double pivot = diagonal[row];
    for (Offset k = matrix.row_index[row]; diagonal[row] == 0 && k < matrix.row_index[row + 1];
         ++k) {
      const double other = diagonal[matrix.column_index[k]];
      if (other > 0) pivot += matrix.values[k] * matrix.values[k] / other;
    }
    scales[row] = pivot > 0 ? 1 / std::sqrt(pivot) : 1;
  }
  return scales;
}

}  // namespace

bool TangentSolver::factorise(const CompressedRowMatrix& matrix) {
  scales_ = pivot_scales(matrix);
  if (!frontal_) frontal_.emplace(matrix);
  has_fallen_back_ = false;
  if (frontal_->factorise(matrix, scales_) && finds_known_solution(matrix, 1e-5)) return true;

  has_fallen_back_ = true;
  CompressedRowMatrix scaled = matrix;
  for (Index row = 0; row < matrix.row_count; ++row) {
    for (Offset k = matrix.row_index[row]; k < matrix.row_index[row + 1]; ++k)
      scaled.values[k] *= scales_[row] * scales_[matrix.column_index[k]];
  }
  try {
    if (fallback_) {
      fallback_->refactorise(scaled);
    } else {
      fallback_.emplace(scaled);
    }
  } catch (const Error&) {
    check_interrupt();
    return false;
  }
  return finds_known_solution(matrix, 1e-3);
}

std::vector<double> TangentSolver::solve(std::span<const double> load) const {
  std::vector<double> values(load.size());
  std::ranges::transform(load, scales_, values.begin(), std::multiplies());
  solve_scaled(values);
  std::ranges::transform(values, scales_, values.begin(), std::multiplies());
  return values;
}

void TangentSolver::solve_scaled(std::vector<double>& values) const {
  if (has_fallen_back_) {
    values = fallback_->solve(values);
  } else {
    frontal_->solve(values);
  }
}

// The solution has no pattern, so that it has a part in any null vector.
bool TangentSolver::finds_known_solution(const CompressedRowMatrix& matrix,
                                         double tolerance) const {
  std::vector<double> known(scales_.size());
  for (Index i = 0; i < size_of(known); ++i) known[i] = scales_[i] * (1 + std::sin(1.0 * i * i));
  std::vector<double> load(known.size());
  multiply(matrix, known, load);
  const std::vector<double> found = solve(load);
  for (Index i = 0; i < size_of(known); ++i) {
    if (!(std::abs(found[i] - known[i]) <= tolerance * scales_[i])) return false;
  }
  return true;
}

}  // namespace femish
