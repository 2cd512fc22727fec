#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/text/text_file.hpp"

namespace femish {

/// A table of numbers as a spreadsheet, scanner or script saves it. The separator, a tab,
/// semicolon, bar, comma or blanks, is found from the text. Cells may be quoted. Titles above the
/// table, comments, empty rows and repeats of the header are passed over.
class Table {
 public:
  /// Moves to just before the first row. Unless `decimal_mark` is given, it is found too.
  Table(TextFile& file, std::optional<char> decimal_mark);

  /// A name for each column, in lower case and without units; empty if there is no header.
  const std::vector<std::string>& names() const { return names_; }

  /// The columns that mostly hold numbers.
  const std::vector<int>& numeric_columns() const { return numeric_columns_; }

  /// Whether the column's numbers are all whole, as far as the first rows show.
  bool has_whole_numbers(int column) const { return !has_fractions_[column]; }

  /// False at the end of the file.
  bool next_row();

  /// Throws if the present row has none there.
  double number(int column);

 private:
  void split_line();
  bool next_line_with_cells();
  void choose_separator();
  void choose_decimal_mark();
  void find_numeric_columns();
  void find_first_row();
  void find_fractions();
  bool is_row(bool follows_header);
  std::vector<std::string> names_in(std::string_view line);
  std::optional<double> parse(std::string_view cell);
  std::vector<int> columns_with_numbers();

  TextFile& file_;
  char separator_ = ' ';  ///< a blank stands for any run of blanks and tabs
  char decimal_mark_ = 0;
  std::string header_;
  std::vector<std::string> names_;
  std::vector<int> numeric_columns_;
  std::vector<bool> has_fractions_;  ///< by column
  std::size_t width_ = 0;            ///< no row may have a number beyond this many cells
  std::vector<std::string_view> cells_;
  std::string plain_number_;
};

}  // namespace femish
