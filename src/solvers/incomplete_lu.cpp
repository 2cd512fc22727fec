#include "solvers/incomplete_lu.hpp"

#include <algorithm>
#include <cmath>

#include "core/interrupt.hpp"
#include "sparse/triangular_solves.hpp"

namespace femish {
namespace {

constexpr double least_lu_pivot = 1e-10;
constexpr double most_growth = 1e10;
constexpr double first_lu_shift = 1e-3;

}  // namespace

IncompleteLu::IncompleteLu(const CompressedRowMatrix& matrix)
    : lower_{{matrix.row_count, matrix.row_count, {0}}},
      upper_(lower_),
      inverse_pivots_(matrix.row_count) {
  std::vector<double> row_norms(matrix.row_count);
  for (Index row = 0; row < matrix.row_count; ++row) {
    for (const Index column : matrix.columns_of(row)) {
      if (column != row) (column < row ? lower_ : upper_).column_index.push_back(column);
    }
    lower_.row_index.push_back(lower_.entry_count());
    upper_.row_index.push_back(upper_.entry_count());
    for (const double value : matrix.values_of(row)) row_norms[row] += std::abs(value);
  }
  lower_.values.resize(lower_.entry_count());
  upper_.values.resize(upper_.entry_count());

  // Chow and Saad's estimate of instability. A shift above 1 makes the matrix diagonally dominant.
  std::vector<double> growth(matrix.row_count);
  const auto is_moderate = [](double value) { return std::abs(value) < most_growth; };
  for (double shift = 0;; shift = std::max(first_lu_shift, 4 * shift)) {
    factorise(matrix, row_norms, shift);
    apply(row_norms, growth);
    if (shift > 1 || std::all_of(growth.begin(), growth.end(), is_moderate)) return;
  }
}

void IncompleteLu::factorise(const CompressedRowMatrix& matrix, std::span<const double> row_norms,
                             double shift) {
  // Row i as it is eliminated. What falls outside its pattern is never read.
  std::vector<double> w(matrix.row_count);
  for (Index i = 0; i < matrix.row_count; ++i) {
    check_interrupt();
    w[i] = 0;
    for (Offset entry = matrix.row_index[i]; entry < matrix.row_index[i + 1]; ++entry) {
      w[matrix.column_index[entry]] = matrix.values[entry];
    }
    w[i] += std::copysign(shift * row_norms[i], w[i]);
    for (Offset entry = lower_.row_index[i]; entry < lower_.row_index[i + 1]; ++entry) {
      const Index k = lower_.column_index[entry];
      lower_.values[entry] = w[k] * inverse_pivots_[k];
      for (Offset other = upper_.row_index[k]; other < upper_.row_index[k + 1]; ++other) {
        w[upper_.column_index[other]] -= w[k] * upper_.values[other];
      }
    }
    const bool vanishes = !(std::abs(w[i]) > least_lu_pivot * row_norms[i]);
    inverse_pivots_[i] = 1 / (vanishes ? row_norms[i] : w[i]);
    for (Offset entry = upper_.row_index[i]; entry < upper_.row_index[i + 1]; ++entry) {
      upper_.values[entry] = w[upper_.column_index[entry]] * inverse_pivots_[i];
    }
  }
}

void IncompleteLu::apply(std::span<const double> r, std::span<double> z) const {
  substitute_forward(lower_, r, z);
  for (Index i = 0; i < size_of(z); ++i) z[i] *= inverse_pivots_[i];
  substitute_back(upper_, z, z);
}

}  // namespace femish
