#include "formats/data/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "core/text/number_text.hpp"
#include "core/text/text.hpp"

namespace femish {
namespace {

constexpr std::size_t npos = std::string_view::npos;
constexpr int sampled_lines = 200;

// What a spreadsheet or a script writes in place of a number.
bool is_failed_number(std::string_view cell) {
  return is_among(lower_case(cell),
                  "nan -nan na n/a inf -inf #n/a #div/0! #value! #ref! #name? #num! #null!");
}

bool is_comment(std::string_view cell) {
  return (cell.starts_with('#') && !is_failed_number(cell)) || cell.starts_with('%') ||
         cell.starts_with('!') || cell.starts_with("//") || cell.starts_with("```");
}

// Also takes off a spreadsheet's marks for text: '1.5 and ="1.5".
std::string_view unquoted(std::string_view cell) {
  cell = trimmed(cell);
  if (cell.starts_with("=\"")) cell.remove_prefix(1);
  if (cell.starts_with('"') || cell.starts_with('\'')) {
    if (cell.size() > 1 && cell.back() == cell.front()) cell.remove_suffix(1);
    cell = trimmed(cell.substr(1));
  }
  return cell;
}

void split_cells(std::string_view line, char separator, std::vector<std::string_view>& cells) {
  cells.clear();
  bool is_quoted = false;
  std::size_t start = 0;
  for (std::size_t i = 0; i <= line.size(); ++i) {
    if (i < line.size()) {
      is_quoted = is_quoted != (line[i] == '"');
      if (is_quoted || !(separator == ' ' ? is_blank(line[i]) : line[i] == separator)) continue;
    }
    if (i > start || separator != ' ') cells.push_back(unquoted(line.substr(start, i - start)));
    start = i + 1;
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
}

// "X (mm)", "x_mm" and "Position X" are all x.
std::string column_name(std::string_view cell) {
  std::string name = lower_case(trimmed(cell.substr(0, cell.find_first_of("(["))));
  for (const std::string_view word : split(name, " _-./:")) {
    if (is_among(word, "x y z") && (name.starts_with(word) || name.starts_with("pos") ||
                                    name.starts_with("coord") || name.starts_with("point")))
      return std::string(word);
  }
  for (const int axis : {0, 1, 2}) {  // as ParaView has them
    if (name == fmt::format("points:{}", axis) || name == fmt::format("points_{}", axis))
      return {"xyz"[axis]};
  }
  return name;
}

// Whether `mark` stands only between groups of three digits, as in 1,234,567.8.
bool groups_thousands(std::string_view cell, char mark) {
  if (cell.starts_with('-') || cell.starts_with('+')) cell.remove_prefix(1);
  const std::size_t first = cell.find(mark);
  if (first == 0 || first > 3 || cell.front() == '0') return false;
  for (cell.remove_prefix(first); cell.starts_with(mark); cell.remove_prefix(4)) {
    if (cell.size() < 4 || !std::all_of(cell.begin() + 1, cell.begin() + 4, is_digit)) return false;
  }
  return cell.empty() || (!is_digit(cell.front()) && cell.find(mark) == npos);
}

}  // namespace

Table::Table(TextFile& file, std::optional<char> decimal_mark) : file_(file) {
  choose_separator();
  find_numeric_columns();
  find_first_row();
  if (decimal_mark) {
    decimal_mark_ = *decimal_mark;
  } else {
    choose_decimal_mark();
  }
  find_fractions();
}

void Table::split_line() { split_cells(file_.line(), separator_, cells_); }

bool Table::next_line_with_cells() {
  while (file_.next_line()) {
    split_line();
    if (!cells_.empty() && !is_comment(cells_.front())) return true;
  }
  return false;
}

// Until the decimal mark is known, either will do.
std::optional<double> Table::parse(std::string_view cell) {
  const auto with_mark = [&](char mark) -> std::optional<double> {
    plain_number_ = cell;
    if (cell.starts_with("\xE2\x88\x92" /* a true minus sign */)) plain_number_.replace(0, 3, "-");
    if (groups_thousands(plain_number_, ' ')) std::erase(plain_number_, ' ');
    const char other = mark == '.' ? ',' : '.';
    if (cell.find(other) != npos && !groups_thousands(plain_number_, other)) return std::nullopt;
    std::erase(plain_number_, other);
    std::replace(plain_number_.begin(), plain_number_.end(), mark, '.');
    return parse_real(plain_number_);
  };
  if (decimal_mark_ != ',') {
    if (const std::optional<double> number = parse_real(cell)) return number;
  }
  if (decimal_mark_ != 0) return with_mark(decimal_mark_);
  const std::optional<double> number = with_mark('.');
  return number ? number : with_mark(',');
}

std::vector<int> Table::columns_with_numbers() {
  std::vector<int> columns;
  for (int column = 0; column < size_of(cells_); ++column) {
    if (parse(cells_[column])) columns.push_back(column);
  }
  return columns;
}

// The separator under which the fewest cells are not numbers, of those that yield several numbers a
// line. So "1,5;2,5" is not cut at its commas, nor "1, 2, 3" at its blanks.
void Table::choose_separator() {
  const TextFile::Position start = file_.position();
  std::pair<int, int> best_score{0, 0};
  char best = ' ';
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    separator_ = separator;
    std::pair<int, int> score{0, 0};
    for (int line = 0; line < sampled_lines && next_line_with_cells(); ++line) {
      const int numbers = size_of(columns_with_numbers());
      if (numbers < 2) continue;
      ++score.first;
      score.second -= size_of(cells_) - numbers;
    }
    if (score > best_score) std::tie(best_score, best) = std::pair(score, separator);
    file_.return_to(start);
  }
  separator_ = best;
}

void Table::find_numeric_columns() {
  const TextFile::Position start = file_.position();
  std::vector<int> counts;  // by column
  for (int line = 0; line < sampled_lines && next_line_with_cells(); ++line) {
    counts.resize(std::max(counts.size(), cells_.size()));
    for (const int column : columns_with_numbers()) ++counts[column];
  }
  const int most = counts.empty() ? 0 : *std::max_element(counts.begin(), counts.end());
  if (most == 0) {
    throw Error("The file holds no rows of numbers")
        .to_fix("save the table as CSV or plain text, with a point on each line");
  }
  for (int column = 0; column < size_of(counts); ++column) {
    if (2 * counts[column] >= most) numeric_columns_.push_back(column);
  }
  file_.return_to(start);
}

// The names, if the line could be the header.
std::vector<std::string> Table::names_in(std::string_view line) {
  line.remove_prefix(std::min(line.find_first_not_of("#%!/"), line.size()));
  split_cells(line, separator_, cells_);
  std::vector<std::string> names(cells_.size());
  std::transform(cells_.begin(), cells_.end(), names.begin(), column_name);
  if (separator_ == ' ') std::erase(names, "");  // what was a unit in brackets
  return names;
}

// A row with bad cells must not be mistaken for a title, but be refused when it is read.
bool Table::is_row(bool follows_header) {
  if (cells_.empty() || is_comment(cells_.front())) return false;
  const int count = size_of(columns_with_numbers());
  const int usual = size_of(numeric_columns_);
  return count >= usual || std::any_of(cells_.begin(), cells_.end(), is_failed_number) ||
         (count > 0 && follows_header) || (count == usual - 1 && (count > 1 || parse(cells_[0])));
}

// The header is the last line above that names x, since units may follow it; or else the last.
void Table::find_first_row() {
  const auto has_x = [](const std::vector<std::string>& names) {
    return std::count(names.begin(), names.end(), "x") > 0;
  };
  TextFile::Position before = file_.position();
  for (; file_.next_line(); before = file_.position()) {
    split_line();
    if (is_row(has_x(names_))) break;
    std::vector<std::string> names = names_in(file_.line());
    if (!has_x(names) && (has_x(names_) || size_of(names) <= numeric_columns_.back())) continue;
    names_ = std::move(names);
    header_ = file_.line();
  }
  // Between blanks, only the count tells names from the words of a title.
  if (separator_ == ' ' && names_.size() != cells_.size() &&
      size_of(names_) != numeric_columns_.back() + 1)
    names_.clear();
  width_ = names_.empty() ? numeric_columns_.back() + 1 : names_.size();
  std::erase_if(numeric_columns_, [&](std::size_t column) { return column >= width_; });
  file_.return_to(before);
}

// A comma in a number is the decimal mark unless it could only, or always, group thousands.
void Table::choose_decimal_mark() {
  decimal_mark_ = '.';
  const std::string_view rows = file_.text().substr(file_.position().start);
  if (rows.find(separator_ == ',' ? '"' : ',') == npos) return;
  const TextFile::Position start = file_.position();
  std::optional<TextFile::Position> ambiguous;
  bool is_certain = false;
  while (!is_certain && next_line_with_cells()) {
    for (const std::string_view cell : cells_) {
      decimal_mark_ = ',';
      const std::optional<double> with_comma = parse(cell);
      decimal_mark_ = '.';
      const std::optional<double> with_point = parse(cell);
      if (with_comma == with_point) continue;
      is_certain = !with_comma || !with_point;
      if (!is_certain && !ambiguous && cell.find(',') != npos) ambiguous = file_.position();
      if (!with_point) decimal_mark_ = ',';
      if (is_certain) break;
    }
  }
  if (!is_certain && ambiguous) {
    file_.return_to(*ambiguous);
    throw Error("The commas in the numbers could mark either decimals or thousands")
        .to_fix("add the option: decimal comma; or: decimal point");
  }
  file_.return_to(start);
}

void Table::find_fractions() {
  const TextFile::Position start = file_.position();
  has_fractions_.resize(width_);
  for (int line = 0; line < sampled_lines && next_line_with_cells(); ++line) {
    for (std::size_t column = 0; column < std::min(width_, cells_.size()); ++column) {
      if (std::fmod(parse(cells_[column]).value_or(0), 1) != 0) has_fractions_[column] = true;
    }
  }
  file_.return_to(start);
}

bool Table::next_row() {
  while (next_line_with_cells()) {
    if (file_.line() == header_) continue;
    if (cells_.size() <= width_ || !parse(cells_[width_])) return true;
    throw Error(
        fmt::format("The row has {} cells, where the table has {} columns", cells_.size(), width_))
        .to_fix("look for a stray separator, or a decimal comma that is not in quotes");
  }
  return false;
}

double Table::number(int column) {
  if (column >= size_of(cells_) || cells_[column].empty()) {
    throw Error(fmt::format("The row has nothing in column {}", column + 1))
        .to_fix("fill it in, or delete the row");
  }
  if (const std::optional<double> value = parse(cells_[column])) return *value;
  throw Error(fmt::format("\"{}\" in column {} is not a finite number", excerpt(cells_[column]),
                          column + 1))
      .because(fmt::format("The file's decimal mark is taken to be a {}.",
                           decimal_mark_ == ',' ? "comma" : "point"))
      .to_fix("correct the cell, delete the row, or put # before it");
}

}  // namespace femish
