#pragma once

#include <span>
#include <vector>

#include "sparse/matrix_arrays.hpp"

namespace femish {

/// Row i holds the entries row_index[i] .. row_index[i + 1] - 1, with columns ascending.
/// A pattern is a matrix whose `values` are empty.
struct CompressedRowMatrix : MatrixArrays {
  Offset entry_count() const { return static_cast<Offset>(column_index.size()); }

  std::span<const Index> columns_of(Index row) const {
    return {column_index.data() + row_index[row], column_index.data() + row_index[row + 1]};
  }
  std::span<const double> values_of(Index row) const {
    return {values.data() + row_index[row], values.data() + row_index[row + 1]};
  }

  /// The entry at (row, column), or 0 if none is stored.
  double at(Index row, Index column) const;
};

struct MatrixEntry {
  Index row;
  Index column;
  double value;
};

/// Entries may come in any order; those at one position are added.
CompressedRowMatrix compress(Index row_count, Index column_count, std::vector<MatrixEntry> entries);

/// y = A x
void multiply(const CompressedRowMatrix& matrix, std::span<const double> x, std::span<double> y);

/// Whether a_ij = a_ji everywhere, to rounding.
bool is_symmetric(const CompressedRowMatrix& matrix);

/// A^T. A pattern gives a pattern.
CompressedRowMatrix transposed(const CompressedRowMatrix& matrix);

/// The pattern of A^T.
CompressedRowMatrix transposed_pattern(const CompressedRowMatrix& matrix);

/// P A P^T, where row and column i become new_of_old[i]. A pattern gives a pattern.
CompressedRowMatrix permuted(const CompressedRowMatrix& matrix, std::span<const Index> new_of_old);

}  // namespace femish
