#include "formats/ip/matrix_file.hpp"

#include <fmt/core.h>

#include <limits>

#include "core/text/text.hpp"
#include "formats/cut_off.hpp"
#include "formats/matrix_fields.hpp"
#include "formats/matrix_listing.hpp"

namespace femish {
namespace {

constexpr ValueLayout exact_values{4, 25, 17};
constexpr Offset most_rows = std::numeric_limits<Index>::max();

template <class Named>
std::string names_line(std::string label, const std::vector<Named>& items) {
  for (const Named& item : items) label += fmt::format(" {:<11}", item.name);
  return items.empty() ? "" : label + "\n";
}

void write_matrix(const TextSink& sink, const MatrixFile::Matrix& matrix, bool pattern_only) {
  const CompressedRowMatrix& entries = *matrix.entries;
  const std::vector<Index> rows = first_indices(entries.row_count);
  const MatrixText text(sink, entries, matrix.row_column, rows);
  text.write_size();
  sink(
      fmt::format(" Number of values = {:10}\n Number of values stored = {:10}\n"
                  " Matrix is stored as a sparse matrix\n {} contained\n"
                  " Sparsity pattern used is {}\n",
                  Offset{entries.row_count} * entries.column_count, entries.entry_count(),
                  pattern_only ? "Only sparsity is" : "Both sparsity and values are",
                  matrix.row_column ? "Row Column" : "Compressed Row"));
  text.write_indices(9);
  if (!pattern_only) text.write_values(exact_values);
}

class MatrixReader {
 public:
  MatrixReader(TextFile& file, const Warn& warn) : file_(file), warn_(warn) {}

  MatrixFile read() {
    const std::vector<std::string> matrices = names("Number of matrices", "Matrices are");
    const std::vector<std::string> vectors = names("Number of vectors", "Vectors are");
    MatrixFile contents;
    for (const std::string& name : matrices) {
      contents.matrices.push_back({name, std::make_shared<CompressedRowMatrix>(matrix(name))});
    }
    for (const std::string& name : vectors) {
      Array<double>& values = contents.vectors.emplace_back(MatrixFile::Vector{name}).values;
      const Offset count = integer_field(after("Number of rows"), "row count", 0, most_rows);
      fields(count, [&](Offset, std::string_view text) { values.push_back(real_field(text)); });
    }
    warn_if_cut_in_number(file_, warn_);
    return contents;
  }

 private:
  // The rest of the next line that starts with `label`, however that is spaced. Titles may come
  // between, but not numbers: they would be more than the file's counts allow.
  std::string after(std::string_view label) {
    while (file_.next_line()) {
      std::string line;
      for (const std::string_view word : split(file_.line(), " \t:=,")) (line += word) += ' ';
      if (line.empty() || line.front() == '!') continue;
      if (starts_ignoring_case(line, label)) return std::string(trimmed(line.substr(label.size())));
      if (starts_ignoring_case(line, "Row ") || !is_letter(line.front())) break;
    }
    throw Error(fmt::format("The line \"{}\" should come here", label))
        .to_fix("check the counts in the file, or restore the rest of it");
  }

  std::vector<std::string> names(std::string_view count_label, std::string_view names_label) {
    const Offset count = integer_field(after(count_label), "count", 0, 99);
    const std::string line = count > 0 ? after(names_label) : "";
    const std::vector<std::string_view> words = split(line);
    if (std::ssize(words) != count) {
      throw Error(fmt::format("{} names should stand here", count)).to_fix("correct the count");
    }
    return {words.begin(), words.end()};
  }

  // Visits the next `count` numbers. A line may start with "Row N:".
  template <class Visit>
  void fields(Offset count, Visit visit) {
    for (Offset done = 0; done < count;) {
      if (!file_.next_line()) {
        throw Error(fmt::format("The file ends with {} numbers to come", count - done))
            .to_fix("restore the rest of the file");
      }
      for (const std::string_view text : split(without_row_label())) {
        if (done == count) throw Error("There are too many numbers").to_fix("correct the counts");
        visit(done++, text);
      }
    }
    // Rows with no entries may trail.
    TextFile::Position end = file_.position();
    while (file_.next_line() && trimmed(without_row_label()).empty()) end = file_.position();
    file_.return_to(end);
  }

  std::string_view without_row_label() const {
    const std::string_view line = trimmed(file_.line());
    const bool labelled = starts_ignoring_case(line, "Row") &&
                          line.find(':') != std::string_view::npos &&
                          is_digit(trimmed(line.substr(3)).front());
    return labelled ? line.substr(line.find(':') + 1) : line;
  }

  CompressedRowMatrix matrix(const std::string& name) {
    const std::string size = after("Number of rows");
    const std::vector<std::string_view> words = split(size);
    rows_ = integer_field(words.empty() ? "" : words.front(), "row count", 0, most_rows);
    columns_ = integer_field(words.size() < 2 ? "" : words.back(), "column count", 0, most_rows);
    const Offset stored =
        integer_field(after("Number of values stored"), "count", 0, rows_ * columns_);

    std::vector<MatrixEntry> entries;
    if (starts_ignoring_case(after("Matrix is stored as a"), "full")) {
      after("Matrix values");
      fields(rows_ * columns_, [&](Offset i, std::string_view text) {
        const MatrixEntry entry{static_cast<Index>(i / columns_), static_cast<Index>(i % columns_),
                                real_field(text)};
        if (entry.value != 0) entries.push_back(entry);
      });
      return matrix_of(rows_, columns_, std::move(entries));
    }

    const bool pattern_only = starts_ignoring_case(after(""), "Only");
    entries = positions(lower_case(after("Sparsity pattern used is")), stored);
    if (pattern_only) {
      warn_(
          fmt::format("{} holds only the pattern of {}, so every entry is 1", file_.name(), name));
    } else {
      after("Matrix values");
      fields(stored, [&](Offset i, std::string_view text) { entries[i].value = real_field(text); });
    }
    return matrix_of(rows_, columns_, std::move(entries));
  }

  std::vector<MatrixEntry> positions(const std::string& storage, Offset stored) {
    std::vector<MatrixEntry> entries;
    std::vector<Offset> starts{1};
    if (storage == "compressed row") {
      after("Row offsets");
      fields(rows_ + 1, [&](Offset row, std::string_view text) {
        const Offset start =
            integer_field(text, "row offset", row == rows_ ? stored + 1 : starts.back(),
                          row == 0 ? 1 : stored + 1);
        if (row > 0) starts.push_back(start);
      });
    } else if (storage.ends_with("row column")) {
      after("Row numbers");
      fields(stored, [&](Offset, std::string_view text) {
        entries.push_back({static_cast<Index>(integer_field(text, "row", 1, rows_) - 1), 0, 1});
      });
    } else {
      throw not_implemented(fmt::format("\"{}\"", excerpt(storage)), "storage");
    }

    after("Column numbers");
    Index row = 0;
    fields(stored, [&](Offset i, std::string_view text) {
      if (i == std::ssize(entries)) {
        while (starts[row + 1] <= i + 1) ++row;
        entries.push_back({row, 0, 1});
      }
      entries[i].column = static_cast<Index>(integer_field(text, "column", 1, columns_) - 1);
    });
    return entries;
  }

  TextFile& file_;
  const Warn& warn_;
  Offset rows_ = 0;
  Offset columns_ = 0;
};

}  // namespace

void write_matrix_file(const TextSink& sink, const MatrixFile& contents, bool pattern_only) {
  sink(fmt::format(" Number of matrices: {}\n{} \n Number of vectors : {}\n{}",
                   contents.matrices.size(), names_line(" Matrices are:", contents.matrices),
                   contents.vectors.size(), names_line(" Vectors are :", contents.vectors)));
  for (std::size_t i = 0; i < contents.matrices.size(); ++i) {
    sink(fmt::format("{} \n Matrix {:2}:\n", i == 0 ? " \n Matrices:\n" : "", i + 1));
    write_matrix(sink, contents.matrices[i], pattern_only);
  }
  for (std::size_t i = 0; i < contents.vectors.size(); ++i) {
    sink(fmt::format("{} \n Vector {:2}:\n", i == 0 ? " \n Vectors:\n" : "", i + 1));
    write_vector(sink, contents.vectors[i].values, exact_values);
  }
}

MatrixFile read_matrix_file(TextFile& file, const Warn& warn) {
  file.drop_colour_codes();
  return file.with_place([&] { return MatrixReader(file, warn).read(); });
}

}  // namespace femish
