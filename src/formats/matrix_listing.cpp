#include "formats/matrix_listing.hpp"

#include <fmt/core.h>

#include "core/text/number_text.hpp"

namespace femish {
namespace {

std::string row_label(Index row) { return fmt::format(" Row {:7}:", row + 1); }

// A value never touches its neighbour, even with a three-digit exponent.
std::string value_text(double value, ValueLayout layout) {
  return " " + fortran_e(value, layout.width - 1, layout.digits);
}

}  // namespace

std::vector<MatrixEntry> MatrixText::entries() const {
  std::vector<MatrixEntry> entries;
  for (const Index row : rows_) {
    for (Offset entry = matrix_.row_index[row]; entry < matrix_.row_index[row + 1]; ++entry) {
      entries.push_back({row, matrix_.column_index[entry], matrix_.values[entry]});
    }
  }
  return entries;
}

void MatrixText::write_size() const {
  sink_(fmt::format(" Number of rows={:5}, Number of columns={:5}\n", matrix_.row_count,
                    matrix_.column_count));
}

void MatrixText::write_indices(int row_column_per_line) const {
  sink_(" Sparsity indices:\n");
  if (row_column_) {
    const std::vector<MatrixEntry> listed = entries();
    sink_(" Row numbers:\n");
    write_columns(sink_, " ", std::ssize(listed), row_column_per_line,
                  [&](Offset i) { return fmt::format(" {:7}", listed[i].row + 1); });
    sink_(" Column numbers:\n");
    write_columns(sink_, " ", std::ssize(listed), row_column_per_line,
                  [&](Offset i) { return fmt::format(" {:7}", listed[i].column + 1); });
    return;
  }
  sink_(" Row offsets:\n");
  write_columns(sink_, " ", std::ssize(matrix_.row_index), 7,
                [&](Offset i) { return fmt::format(" {:10}", matrix_.row_index[i] + 1); });
  sink_(" Column numbers:\n");
  for (const Index row : rows_) {
    const std::span<const Index> columns = matrix_.columns_of(row);
    write_columns(sink_, row_label(row), std::ssize(columns), 8,
                  [&](Offset i) { return fmt::format(" {:7}", columns[i] + 1); });
  }
}

void MatrixText::write_values(ValueLayout layout) const {
  sink_(" Matrix values:\n");
  if (row_column_) {
    const std::vector<MatrixEntry> listed = entries();
    return write_columns(sink_, " ", std::ssize(listed), 5,
                         [&](Offset i) { return value_text(listed[i].value, layout); });
  }
  for (const Index row : rows_) {
    const std::span<const double> values = matrix_.values_of(row);
    write_columns(sink_, row_label(row), std::ssize(values), layout.per_line,
                  [&](Offset i) { return value_text(values[i], layout); });
  }
}

void MatrixText::write_summary() const {
  write_savings(row_column_ ? "row-column" : "compressed row",
                (row_column_ ? 2 : 1) * matrix_.entry_count());
}

void MatrixText::write_summary(const StripeMatrix& stripes) const {
  write_savings("stripe", std::ssize(stripes.column_index));
}

void MatrixText::write_savings(std::string_view storage, Offset index_count) const {
  const Offset full_size = Offset{matrix_.row_count} * matrix_.column_count;
  const auto full = static_cast<double>(std::max<Offset>(full_size, 1));
  const auto stored = static_cast<double>(matrix_.entry_count());
  const double bytes_saved = 8 * full - 4 * static_cast<double>(index_count) - 8 * stored;
  sink_(
      fmt::format(" Matrix is stored as a {} sparse matrix\n"
                  " Sparsity array size = {:10}\n"
                  " Number of non-zeros = {:10}\n"
                  " Full matrix size    = {:10}\n"
                  " Percentage sparsity =    {:6.2f}%\n"
                  " kilobytes saved     = {:10.3f}\n"
                  " Percentage saving   =    {:6.1f}%\n",
                  storage, index_count, matrix_.entry_count(), full_size, 100 * stored / full,
                  bytes_saved / 1024, 100 * bytes_saved / (8 * full)));
}

void write_vector(const TextSink& sink, std::span<const double> vector, ValueLayout layout) {
  sink(fmt::format(" Number of rows={:5}\n", vector.size()));
  write_columns(sink, " ", std::ssize(vector), 5,
                [&](Offset i) { return value_text(vector[i], layout); });
}

}  // namespace femish
