#include "formats/matrix_market.hpp"

#include <fmt/core.h>

#include <limits>
#include <utility>

#include "core/text/text.hpp"
#include "formats/cut_off.hpp"
#include "formats/matrix_fields.hpp"

namespace femish {
namespace {

class MarketReader {
 public:
  explicit MarketReader(TextFile& file) : file_(file) {}

  CompressedRowMatrix read(const Warn& warn) {
    read_banner();
    const std::vector<std::string_view> size = next_fields(dense_ ? 2 : 3, "the size");
    rows_ = integer_field(size[0], "row count", 0, std::numeric_limits<Index>::max());
    columns_ = integer_field(size[1], "column count", 0, std::numeric_limits<Index>::max());
    if (mirror_ != 0 && rows_ != columns_) {
      throw Error("A symmetric matrix must be square").to_fix("correct the size or the first line");
    }
    if (dense_) {
      read_array();
    } else {
      read_coordinates(
          integer_field(size[2], "entry count", 0, std::numeric_limits<Offset>::max()));
    }
    warn_if_cut_in_number(file_, warn);
    if (next_line()) {
      throw Error("The file holds more entries than its size line says").to_fix("correct the size");
    }
    if (pattern_) warn(fmt::format("{} holds only a pattern, so every entry is 1", file_.name()));
    return matrix_of(rows_, columns_, std::move(entries_));
  }

 private:
  void read_banner() {
    while (file_.next_line() && trimmed(file_.line()).empty()) continue;
    const std::string banner = lower_case(file_.line());
    const std::vector<std::string_view> words = split(banner, " \t%");
    if (words.size() != 5 || words[0] != "matrixmarket" || words[1] != "matrix" ||
        !is_among(words[2], "coordinate array") ||
        !is_among(words[3], "real double integer unsigned-integer pattern complex") ||
        !is_among(words[4], "general symmetric skew-symmetric hermitian")) {
      throw Error("This is not the first line of a Matrix Market file")
          .to_fix("start with a line such as: %%MatrixMarket matrix coordinate real general");
    }
    if (words[3] == "complex") {
      throw Error("femish solves real matrices only, and this one is complex")
          .to_fix("write it as a real system of twice the order");
    }
    dense_ = words[2] == "array";
    pattern_ = words[3] == "pattern" && !dense_;
    mirror_ = words[4] == "general" ? 0 : words[4] == "skew-symmetric" ? -1 : 1;
  }

  bool next_line() {
    while (file_.next_line()) {
      const std::string_view line = trimmed(file_.line());
      if (!line.empty() && line.front() != '%') return true;
    }
    return false;
  }

  std::vector<std::string_view> next_fields(std::size_t count, std::string_view what) {
    if (!next_line()) {
      throw Error(fmt::format("The file ends where {} should come", what))
          .to_fix("restore the rest of the file, or correct its size line");
    }
    std::vector<std::string_view> fields = split(file_.line().substr(0, file_.line().find('%')));
    if (fields.size() != count) {
      throw Error(
          fmt::format("This line has {} fields, but {} takes {}", fields.size(), what, count))
          .to_fix("separate the numbers with blanks, and check the file's first line");
    }
    return fields;
  }

  void read_coordinates(Offset count) {
    for (Offset entry = 0; entry < count; ++entry) {
      const std::vector<std::string_view> fields = next_fields(pattern_ ? 2 : 3, "an entry");
      const Offset row = integer_field(fields[0], "row", 1, rows_);
      const Offset column = integer_field(fields[1], "column", 1, columns_);
      add(row - 1, column - 1, pattern_ ? 1 : real_field(fields[2]));
    }
  }

  // By columns; of a symmetric matrix, the lower triangle alone.
  void read_array() {
    for (Offset column = 0; column < columns_ && rows_ > 0; ++column) {
      for (Offset row = mirror_ == 0 ? 0 : column + (mirror_ < 0 ? 1 : 0); row < rows_; ++row) {
        const double value = real_field(next_fields(1, "an entry")[0]);
        if (value != 0) add(row, column, value);
      }
    }
  }

  void add(Offset row, Offset column, double value) {
    entries_.push_back({static_cast<Index>(row), static_cast<Index>(column), value});
    if (mirror_ == 0 || row == column) return;
    (row > column ? has_lower_ : has_upper_) = true;
    if (has_lower_ && has_upper_) {
      throw Error("A symmetric file must hold one triangle, but this has entries in both")
          .to_fix("keep the lower triangle, or write \"general\" in the first line");
    }
    entries_.push_back({static_cast<Index>(column), static_cast<Index>(row), mirror_ * value});
  }

  TextFile& file_;
  bool dense_ = false;
  bool pattern_ = false;
  int mirror_ = 0;  ///< a_ji = mirror a_ij; 0 if the file gives both
  bool has_lower_ = false;
  bool has_upper_ = false;
  Offset rows_ = 0;
  Offset columns_ = 0;
  std::vector<MatrixEntry> entries_;
};

}  // namespace

CompressedRowMatrix read_matrix_market(TextFile& file, const Warn& warn) {
  return file.with_place([&] { return MarketReader(file).read(warn); });
}

void write_matrix_market(const TextSink& sink, const CompressedRowMatrix& matrix) {
  sink(fmt::format("%%MatrixMarket matrix coordinate real general\n{} {} {}\n", matrix.row_count,
                   matrix.column_count, matrix.entry_count()));
  for (Index row = 0; row < matrix.row_count; ++row) {
    for (Offset entry = matrix.row_index[row]; entry < matrix.row_index[row + 1]; ++entry) {
      sink(
          fmt::format("{} {} {}\n", row + 1, matrix.column_index[entry] + 1, matrix.values[entry]));
    }
  }
}

void write_matrix_market(const TextSink& sink, std::span<const double> vector) {
  sink(fmt::format("%%MatrixMarket matrix array real general\n{} 1\n", vector.size()));
  for (const double value : vector) sink(fmt::format("{}\n", value));
}

}  // namespace femish
