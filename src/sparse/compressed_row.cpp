#include "sparse/compressed_row.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "core/parallel.hpp"

namespace femish {
namespace {

CompressedRowMatrix transposed_with(const CompressedRowMatrix& pattern,
                                    std::span<const double> values) {
  CompressedRowMatrix mirror{{pattern.column_count, pattern.row_count}};
  mirror.row_index.assign(Offset{mirror.row_count} + 1, 0);
  for (const Index column : pattern.column_index) ++mirror.row_index[column];
  std::partial_sum(mirror.row_index.begin(), mirror.row_index.end(), mirror.row_index.begin());

  // Filling each row from its end leaves row_index at its start.
  mirror.column_index.resize(pattern.entry_count());
  mirror.values.resize(values.size());
  for (Index row = pattern.row_count - 1; row >= 0; --row) {
    for (Offset entry = pattern.row_index[row]; entry < pattern.row_index[row + 1]; ++entry) {
      const Offset place = --mirror.row_index[pattern.column_index[entry]];
      mirror.column_index[place] = row;
      if (!values.empty()) mirror.values[place] = values[entry];
    }
  }
  return mirror;
}

}  // namespace

double CompressedRowMatrix::at(Index row, Index column) const {
  const std::span<const Index> columns = columns_of(row);
  const auto found = std::lower_bound(columns.begin(), columns.end(), column);
  return found != columns.end() && *found == column ? values_of(row)[found - columns.begin()] : 0;
}

CompressedRowMatrix compress(Index row_count, Index column_count,
                             std::vector<MatrixEntry> entries) {
  const auto precedes = [](const MatrixEntry& a, const MatrixEntry& b) {
    return std::tie(a.row, a.column) < std::tie(b.row, b.column);
  };
  if (!std::is_sorted(entries.begin(), entries.end(), precedes)) {
    std::stable_sort(entries.begin(), entries.end(), precedes);
  }

  CompressedRowMatrix matrix{{row_count, column_count}};
  matrix.row_index.assign(Offset{row_count} + 1, 0);
  const MatrixEntry* previous = nullptr;
  for (const MatrixEntry& entry : entries) {
    if (previous != nullptr && !precedes(*previous, entry)) {
      matrix.values.back() += entry.value;
    } else {
      ++matrix.row_index[entry.row + 1];
      matrix.column_index.push_back(entry.column);
      matrix.values.push_back(entry.value);
    }
    previous = &entry;
  }
  std::partial_sum(matrix.row_index.begin(), matrix.row_index.end(), matrix.row_index.begin());
  return matrix;
}

void multiply(const CompressedRowMatrix& matrix, std::span<const double> x, std::span<double> y) {
  for_each_range(matrix.row_count, 4096, [&](Index begin, Index end) {
    const Index* columns = matrix.column_index.data();
    const double* values = matrix.values.data();
    const auto term = [&](Offset entry) { return values[entry] * x[columns[entry]]; };
    for (Index row = begin; row < end; ++row) {
      Offset entry = matrix.row_index[row];
      const Offset row_end = matrix.row_index[row + 1];
      double sum = 0;
      for (; entry + 4 <= row_end; entry += 4) {
        __builtin_prefetch(values + entry + prefetch_distance);
        __builtin_prefetch(columns + entry + prefetch_distance);
        sum += (term(entry) + term(entry + 1)) + (term(entry + 2) + term(entry + 3));
      }
      for (; entry < row_end; ++entry) sum += term(entry);
      y[row] = sum;
    }
  });
}

bool is_symmetric(const CompressedRowMatrix& matrix) {
  if (matrix.row_count != matrix.column_count) return false;
  for (Index row = 0; row < matrix.row_count; ++row) {
    for (Offset entry = matrix.row_index[row]; entry < matrix.row_index[row + 1]; ++entry) {
      const double value = matrix.values[entry];
      const double mirrored = matrix.at(matrix.column_index[entry], row);
      if (std::abs(value - mirrored) <= 1e-15 * std::abs(value)) continue;
      // An entry summed in two orders differs by rounding in its terms, which the diagonal bounds.
      const Index column = matrix.column_index[entry];
      const double scale =
          std::sqrt(std::abs(matrix.at(row, row))) * std::sqrt(std::abs(matrix.at(column, column)));
      if (!(std::abs(value - mirrored) <= 1e-15 * scale)) return false;
    }
  }
  return true;
}

CompressedRowMatrix transposed(const CompressedRowMatrix& matrix) {
  return transposed_with(matrix, matrix.values);
}

CompressedRowMatrix transposed_pattern(const CompressedRowMatrix& matrix) {
  return transposed_with(matrix, {});
}

CompressedRowMatrix permuted(const CompressedRowMatrix& matrix, std::span<const Index> new_of_old) {
  std::vector<MatrixEntry> entries;
  entries.reserve(matrix.entry_count());
  for (Index row = 0; row < matrix.row_count; ++row) {
    for (Offset entry = matrix.row_index[row]; entry < matrix.row_index[row + 1]; ++entry) {
      entries.push_back({new_of_old[row], new_of_old[matrix.column_index[entry]],
                         matrix.values.empty() ? 0 : matrix.values[entry]});
    }
  }
  CompressedRowMatrix result = compress(matrix.row_count, matrix.column_count, std::move(entries));
  if (matrix.values.empty()) result.values = {};
  return result;
}

}  // namespace femish
