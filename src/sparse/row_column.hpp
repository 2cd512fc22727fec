#pragma once

#include <span>

#include "sparse/compressed_row.hpp"

namespace femish {

/// Entry k lies at (row_index[k], column_index[k]). Entries are sorted by row, then by column.
/// A pattern is a matrix whose `values` are empty.
struct RowColumnMatrix : MatrixArrays {
  Offset entry_count() const { return static_cast<Offset>(column_index.size()); }
};

RowColumnMatrix to_row_column(const CompressedRowMatrix& matrix);
CompressedRowMatrix to_compressed_rows(const RowColumnMatrix& matrix);

/// y = A x
void multiply(const RowColumnMatrix& matrix, std::span<const double> x, std::span<double> y);

}  // namespace femish
