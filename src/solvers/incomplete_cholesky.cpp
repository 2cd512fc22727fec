#include "solvers/incomplete_cholesky.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/interrupt.hpp"

namespace femish {
namespace {

/// A pivot this small beside its diagonal entry would make the substitutions unstable.
constexpr double least_relative_pivot = 1e-8;
constexpr double first_shift = 1e-3;

CompressedRowMatrix strict_lower_pattern(const CompressedRowMatrix& matrix) {
  CompressedRowMatrix lower{{matrix.row_count, matrix.column_count}};
  lower.row_index.reserve(Offset{matrix.row_count} + 1);
  lower.row_index.push_back(0);
  lower.column_index.reserve(matrix.entry_count() / 2);
  for (Index row = 0; row < matrix.row_count; ++row) {
    const std::span<const Index> columns = matrix.columns_of(row);
    lower.column_index.insert(lower.column_index.end(), columns.begin(),
                              std::lower_bound(columns.begin(), columns.end(), row));
    lower.row_index.push_back(lower.entry_count());
  }
  return lower;
}

/// Row by row, with w_j = l_ij d_j:
///
///     w_j = a_ij - sum_(k<j) w_k l_jk,    d_i = (1 + shift) a_ii - sum_(j<i) w_j l_ij.
///
/// Returns false at the first pivot that is not safely positive.
bool factorise(const CompressedRowMatrix& matrix, IncompleteCholesky& factor) {
  CompressedRowMatrix& lower = factor.lower;
  std::vector<double> w(matrix.row_count, 0.0);  // zero outside the current row's pattern
  for (Index i = 0; i < matrix.row_count; ++i) {
    check_interrupt();
    const double diagonal = matrix.at(i, i);
    double pivot = (1 + factor.shift) * diagonal;
    const double* a_ij = matrix.values_of(i).data();
    double* l_ij = lower.values.data() + lower.row_index[i];
    for (const Index j : lower.columns_of(i)) {
      double w_j = *a_ij++;
      for (Offset entry = lower.row_index[j]; entry < lower.row_index[j + 1]; ++entry) {
        w_j -= w[lower.column_index[entry]] * lower.values[entry];
      }
      w[j] = w_j;
      *l_ij = w_j * factor.inverse_pivots[j];
      pivot -= w_j * *l_ij++;
    }
    if (!(pivot > least_relative_pivot * std::abs(diagonal))) return false;
    factor.inverse_pivots[i] = 1 / pivot;
    for (const Index j : lower.columns_of(i)) w[j] = 0;
  }
  return true;
}

/// A definite matrix has |a_ij| < sqrt(a_ii a_jj). Shifted by the length of its longest row it is
/// therefore diagonally dominant, once scaled, and the factorisation cannot fail.
double sufficient_shift(const CompressedRowMatrix& matrix) {
  Index longest = 0;
  for (Index row = 0; row < matrix.row_count; ++row) {
    longest = std::max(longest, size_of(matrix.columns_of(row)));
  }
  return longest;
}

}  // namespace

IncompleteCholesky incomplete_cholesky(const CompressedRowMatrix& matrix) {
  require_square(matrix, "An incomplete Cholesky factorisation");
  IncompleteCholesky factor{strict_lower_pattern(matrix), std::vector<double>(matrix.row_count)};
  factor.lower.values.resize(factor.lower.entry_count());
  while (!factorise(matrix, factor)) {
    if (factor.shift >= sufficient_shift(matrix)) {
      throw Error("The matrix is not positive definite")
          .because(fmt::format("Its incomplete factorisation fails even with the diagonal "
                               "multiplied by {:.3g}.",
                               1 + factor.shift))
          .to_fix("fem define solve;c method direct");
    }
    factor.shift = std::max(first_shift, 4 * factor.shift);
  }
  return factor;
}

}  // namespace femish
