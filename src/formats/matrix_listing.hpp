#pragma once

#include <span>
#include <string_view>

#include "formats/columns.hpp"
#include "sparse/compressed_row.hpp"
#include "sparse/stripe_matrix.hpp"

namespace femish {

// Matrices in cm's layout, counting from 1. `fem list matrix` and .ipmatr files share the parts.

/// How many values go on a line, and how wide each is.
struct ValueLayout {
  int per_line;
  int width;
  int digits;
};

inline constexpr ValueLayout listed_values{5, 12, 4};

/// The given rows of a matrix, laid out as compressed rows or as a row and column for each entry.
class MatrixText {
 public:
  MatrixText(const TextSink& sink, const CompressedRowMatrix& matrix, bool row_column,
             std::span<const Index> rows)
      : sink_(sink), matrix_(matrix), row_column_(row_column), rows_(rows) {}

  void write_size() const;
  void write_indices(int row_column_per_line) const;
  void write_values(ValueLayout layout) const;

  /// The storage, and what it saves over a full matrix.
  void write_summary() const;
  void write_summary(const StripeMatrix& stripes) const;

 private:
  void write_savings(std::string_view storage, Offset index_count) const;
  std::vector<MatrixEntry> entries() const;

  const TextSink& sink_;
  const CompressedRowMatrix& matrix_;
  bool row_column_;
  std::span<const Index> rows_;
};

void write_vector(const TextSink& sink, std::span<const double> vector, ValueLayout layout);

}  // namespace femish
