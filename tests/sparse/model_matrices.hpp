#pragma once

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

#include "sparse/compressed_row.hpp"

namespace femish::testing {

/// The matrices of a grid of Lagrange elements, without the nodes on its boundary.
struct Laplacian {
  CompressedRowMatrix stiffness;
  CompressedRowMatrix mass;
};

/// `degree` is 1 or 2, and `length` that of an element.
inline Laplacian line_laplacian(Index cells, int degree, double length = 1) {
  const auto assemble = [&](const std::vector<double>& element, double factor) {
    const Index order = cells * degree - 1;
    std::vector<MatrixEntry> entries;
    for (Index cell = 0; cell < cells; ++cell) {
      for (Index k = 0; k < size_of(element); ++k) {
        const Index row = cell * degree - 1 + k / (degree + 1);
        const Index column = cell * degree - 1 + k % (degree + 1);
        if (row < 0 || row >= order || column < 0 || column >= order) continue;
        entries.push_back({row, column, factor * element[k]});
      }
    }
    return compress(order, order, std::move(entries));
  };
  if (degree == 1)
    return {assemble({1, -1, -1, 1}, 1 / length), assemble({2, 1, 1, 2}, length / 6)};
  return {assemble({7, -8, 1, -8, 16, -8, 1, -8, 7}, 1 / (3 * length)),
          assemble({4, 2, -1, 2, 16, 2, -1, 2, 4}, length / 30)};
}

/// The Laplacian on the product of two grids, K x M + M x K, and its mass matrix M x M.
/// Nodes run along `fast` first.
inline Laplacian operator*(const Laplacian& slow, const Laplacian& fast) {
  const Index stride = fast.mass.row_count;
  const Index order = slow.mass.row_count * stride;
  CompressedRowMatrix stiffness{{order, order, {0}}};
  Array<double> masses;
  for (Index row = 0; row < order; ++row) {
    const Index i = row / stride;
    const Index j = row % stride;
    for (Offset a = slow.mass.row_index[i]; a < slow.mass.row_index[i + 1]; ++a) {
      for (Offset b = fast.mass.row_index[j]; b < fast.mass.row_index[j + 1]; ++b) {
        stiffness.column_index.push_back(slow.mass.column_index[a] * stride +
                                         fast.mass.column_index[b]);
        stiffness.values.push_back(slow.stiffness.values[a] * fast.mass.values[b] +
                                   slow.mass.values[a] * fast.stiffness.values[b]);
        masses.push_back(slow.mass.values[a] * fast.mass.values[b]);
      }
    }
    stiffness.row_index.push_back(stiffness.entry_count());
  }
  CompressedRowMatrix mass{
      {order, order, stiffness.row_index, stiffness.column_index, std::move(masses)}};
  return {std::move(stiffness), std::move(mass)};
}

/// Whole numbers from -8 to 8, whose sums of products are exact in any order.
inline std::vector<double> small_integers(Index count, unsigned seed = 1) {
  std::mt19937 random(seed);
  std::vector<double> values(count);
  for (double& value : values) value = static_cast<double>(random() % 17) - 8;
  return values;
}

/// Scattered small integers with |j - i| <= reach. It is not symmetric, and rows may be empty.
inline CompressedRowMatrix random_matrix(Index order, Index draws, Index reach, unsigned seed) {
  std::mt19937 random(seed);
  std::vector<MatrixEntry> entries;
  for (const double value : small_integers(draws, seed + 1)) {
    const auto row = static_cast<Index>(random() % order);
    const Index column = row - reach + static_cast<Index>(random() % (2 * reach + 1));
    if (column >= 0 && column < order) entries.push_back({row, column, value});
  }
  return compress(order, order, std::move(entries));
}

/// The entries below the diagonal, times `factor`.
inline CompressedRowMatrix strictly_lower(const CompressedRowMatrix& matrix, double factor) {
  std::vector<MatrixEntry> entries;
  for (Index row = 0; row < matrix.row_count; ++row) {
    for (const Index column : matrix.columns_of(row)) {
      if (column < row) entries.push_back({row, column, factor * matrix.at(row, column)});
    }
  }
  return compress(matrix.row_count, matrix.column_count, std::move(entries));
}

/// A x by the definition, independently of the library's kernels.
inline std::vector<double> plain_product(const CompressedRowMatrix& matrix,
                                         const std::vector<double>& x) {
  std::vector<double> y(matrix.row_count, 0.0);
  for (Index row = 0; row < matrix.row_count; ++row) {
    for (Offset entry = matrix.row_index[row]; entry < matrix.row_index[row + 1]; ++entry) {
      y[row] += matrix.values[entry] * x[matrix.column_index[entry]];
    }
  }
  return y;
}

inline double largest_difference(const std::vector<double>& a, const std::vector<double>& b) {
  double largest = 0;
  for (Index i = 0; i < size_of(a); ++i) {
    const double difference = std::abs(a[i] - b[i]);
    if (std::isnan(difference)) return difference;
    largest = std::max(largest, difference);
  }
  return largest;
}

}  // namespace femish::testing
