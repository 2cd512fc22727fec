#include "sparse/row_column.hpp"

#include <algorithm>
#include <numeric>

#include "core/parallel.hpp"

namespace femish {

RowColumnMatrix to_row_column(const CompressedRowMatrix& matrix) {
  RowColumnMatrix result{
      {matrix.row_count, matrix.column_count, {}, matrix.column_index, matrix.values}};
  result.row_index.reserve(matrix.entry_count());
  for (Index row = 0; row < matrix.row_count; ++row) {
    result.row_index.resize(matrix.row_index[row + 1], row);
  }
  return result;
}

CompressedRowMatrix to_compressed_rows(const RowColumnMatrix& matrix) {
  CompressedRowMatrix result{
      {matrix.row_count, matrix.column_count, {}, matrix.column_index, matrix.values}};
  result.row_index.assign(Offset{matrix.row_count} + 1, 0);
  for (const Offset row : matrix.row_index) ++result.row_index[row + 1];
  std::partial_sum(result.row_index.begin(), result.row_index.end(), result.row_index.begin());
  return result;
}

void multiply(const RowColumnMatrix& matrix, std::span<const double> x, std::span<double> y) {
  for_each_range(matrix.row_count, 4096, [&](Index begin, Index end) {
    const std::span<const Offset> rows = matrix.row_index;
    const Index* columns = matrix.column_index.data();
    const double* values = matrix.values.data();
    const double* known = x.data();
    Offset entry = std::lower_bound(rows.begin(), rows.end(), begin) - rows.begin();
    for (Index row = begin; row < end; ++row) {
      double sum = 0;
      for (; entry < std::ssize(rows) && rows[entry] == row; ++entry) {
        sum += values[entry] * known[columns[entry]];
      }
      y[row] = sum;
    }
  });
}

}  // namespace femish
