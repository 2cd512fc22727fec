#include "formats/gmsh/scanner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "core/text/number_text.hpp"
#include "core/text/text.hpp"

namespace femish::gmsh {
namespace {

constexpr bool is_space(char c) { return is_blank(c) || c == '\n' || c == '\r'; }

Error cut_short() {
  return Error("The file ends in the middle of a section").to_fix("save it again from Gmsh");
}

}  // namespace

void Scanner::start_binary(int size_bytes) {
  is_binary_ = true;
  size_bytes_ = size_bytes;
  const Offset one = integer();
  is_big_endian_ = one == 1 << 24;
  if (one == 1 || is_big_endian_) return;
  throw Error("The file says that it is binary, but its byte order mark is damaged")
      .to_fix("save it again from Gmsh, and copy it without changing its line ends");
}

void Scanner::skip_space() {
  while (next_ < bytes_.size() && is_space(bytes_[next_])) ++next_;
}

// Empty lines may come between records, but a record does not go on to another line.
void Scanner::start_item() {
  if (starts_line_) skip_space();
  starts_line_ = false;
  while (next_ < bytes_.size() && is_blank(bytes_[next_])) ++next_;
  item_ = next_;
}

std::string_view Scanner::word() {
  start_item();
  while (next_ < bytes_.size() && !is_space(bytes_[next_])) ++next_;
  return bytes_.substr(item_, next_ - item_);
}

std::string_view Scanner::rest_of_line() {
  start_item();
  next_ = std::min(bytes_.find('\n', next_), bytes_.size());
  return trimmed(bytes_.substr(item_, next_ - item_));
}

void Scanner::end_line() {
  while (next_ < bytes_.size() && is_blank(bytes_[next_])) ++next_;
  if (next_ < bytes_.size() && bytes_[next_] != '\n') {
    throw Error(fmt::format("The line should end before \"{}\"", excerpt(word())))
        .to_fix("check the counts and the element type that go before it");
  }
  next_ = std::min(next_ + 1, bytes_.size());
  starts_line_ = true;
}

Error Scanner::unexpected(std::string_view wanted) {
  next_ = item_;
  const std::string_view found = word();
  if (found.empty() && bytes_left() <= 1) return cut_short();
  if (found.empty()) {
    return Error(fmt::format("The line ends where {} should be", wanted))
        .to_fix("restore the rest of the line");
  }
  const bool has_comma = found.find(',') != std::string_view::npos;
  return Error(fmt::format("\"{}\" stands where {} should be", excerpt(found), wanted))
      .to_fix(has_comma ? "write a decimal point, not a decimal comma, and blanks between numbers"
                        : "check the counts at the top of the section, or save it again from Gmsh");
}

Offset Scanner::text_integer() {
  // Nearly all of a file is short runs of digits, so they do not wait for the general parser.
  start_item();
  const std::size_t last = std::min(item_ + 18, bytes_.size());
  std::size_t end = item_;
  Offset value = 0;
  for (; end < last && is_digit(bytes_[end]); ++end) value = 10 * value + (bytes_[end] - '0');
  if (end > item_ && end < last && is_space(bytes_[end])) {
    next_ = end;
    return value;
  }
  if (const std::optional<Offset> number = parse_integer(word())) return *number;
  throw unexpected("a whole number");
}

bool Scanner::integer_comes_next() {
  const bool is_integer = parse_integer(word()).has_value();
  next_ = item_;
  return is_integer;
}

Offset Scanner::binary_integer(int byte_count) {
  item_ = next_;
  if (bytes_left() < static_cast<std::size_t>(byte_count)) throw cut_short();
  std::uint64_t bits = 0;
  for (int i = 0; i < byte_count; ++i) {
    const std::size_t place = item_ + (is_big_endian_ ? i : byte_count - 1 - i);
    bits = bits << 8 | static_cast<unsigned char>(bytes_[place]);
  }
  next_ += byte_count;
  return byte_count == 4 ? static_cast<std::int32_t>(bits) : static_cast<Offset>(bits);
}

double Scanner::real() {
  if (is_binary_) {
    const auto value = std::bit_cast<double>(binary_integer(8));
    if (std::isfinite(value)) return value;
    throw Error("A coordinate is not a finite number").to_fix("mesh the geometry again");
  }
  if (const std::optional<double> value = parse_real(word())) return *value;
  throw unexpected("a finite number");
}

void Scanner::skip_reals(Offset count) {
  for (Offset i = 0; i < count; ++i) {
    if (is_binary_) {
      binary_integer(8);
    } else if (word().empty()) {
      throw unexpected("a number");
    }
  }
}

Index Scanner::checked_count(Offset count) const {
  if (count >= 0 && count <= std::numeric_limits<Index>::max() &&
      static_cast<std::size_t>(count) <= bytes_left()) {
    return static_cast<Index>(count);
  }
  throw Error(
      fmt::format("The count {} cannot be right: only {} bytes follow", count, bytes_left()))
      .to_fix("correct it, or restore the rest of the file");
}

// As in Gmsh, whatever stands between sections is a comment.
std::string_view Scanner::open_section() {
  for (skip_space(); bytes_left() > 0; skip_space()) {
    const std::string_view line = rest_of_line();
    end_line();
    if (line.size() > 1 && line.starts_with('$')) return line.substr(1);
  }
  return {};
}

void Scanner::close_section(std::string_view name) {
  const std::string closing = fmt::format("$End{}", name);
  skip_space();
  if (!same_ignoring_case(word(), closing)) throw unexpected(closing);
}

void Scanner::skip_section(std::string_view name) {
  next_ = bytes_.find(fmt::format("$End{}", name), next_);
  if (next_ == std::string_view::npos) throw cut_short();
}

std::string Scanner::place() const {
  if (is_binary_) return fmt::format("{}, byte {}", name_, item_ + 1);
  const std::string_view before = bytes_.substr(0, std::min(item_, bytes_.size() - 1));
  const std::size_t start = before.rfind('\n') + 1;
  return fmt::format("{}:{}: {}", name_, std::count(before.begin(), before.end(), '\n') + 1,
                     excerpt(bytes_.substr(start, bytes_.find('\n', start) - start)));
}

}  // namespace femish::gmsh
