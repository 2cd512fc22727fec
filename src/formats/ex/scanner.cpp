#include "formats/ex/scanner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/text/number_text.hpp"
#include "core/text/text.hpp"

namespace femish::ex {
namespace {

void skip_blanks(std::string_view& text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
}

}  // namespace

bool Scanner::at_end() {
  skip_blanks(rest_);
  while (rest_.empty()) {
    if (!file_.next_line()) return true;
    rest_ = trimmed(file_.line());
    const bool is_directive =
        rest_.starts_with("!#nodeset") || (version_ > 1 && rest_.starts_with("!#mesh"));
    if (rest_.starts_with('!') && !is_directive) rest_ = {};
  }
  return false;
}

bool Scanner::at_digit() { return !at_end() && is_digit(rest_.front()); }

bool Scanner::at_signed_digit() {
  return at_digit() || (rest_.size() > 1 && rest_[0] == '-' && is_digit(rest_[1]));
}

bool Scanner::line_holds(std::string_view text) {
  return !at_end() && rest_.find(text) != std::string_view::npos;
}

bool Scanner::accept(std::string_view keyword) {
  if (at_end()) return false;
  std::string_view text = rest_;
  for (const char letter : keyword) {
    if (is_blank(letter)) continue;
    skip_blanks(text);
    if (text.empty() || to_lower(text.front()) != to_lower(letter)) return false;
    text.remove_prefix(1);
  }
  rest_ = text;
  return true;
}

void Scanner::expect(std::string_view keyword) {
  if (!accept(keyword)) throw unexpected(fmt::format("\"{}\"", keyword));
}

bool Scanner::accept_here(char mark) {
  skip_blanks(rest_);
  if (!rest_.starts_with(mark)) return false;
  rest_.remove_prefix(1);
  return true;
}

std::string_view Scanner::until(char mark, std::string_view what) {
  if (at_end() || rest_.find(mark) == std::string_view::npos) throw unexpected(what);
  const std::string_view text = rest_.substr(0, rest_.find(mark));
  rest_.remove_prefix(text.size() + 1);
  return trimmed(text);
}

std::string_view Scanner::rest_of_line() { return trimmed(std::exchange(rest_, {})); }

std::string_view Scanner::word(std::string_view what) {
  if (at_end()) throw unexpected(what);
  const std::string_view text(rest_.begin(), std::find_if(rest_.begin(), rest_.end(), is_blank));
  rest_.remove_prefix(text.size());
  return text;
}

std::string_view Scanner::bracketed() {
  int depth = 1;
  for (std::size_t i = 0; i < rest_.size(); ++i) {
    depth += rest_[i] == '(' ? 1 : rest_[i] == ')' ? -1 : 0;
    if (depth == 0) return std::exchange(rest_, rest_.substr(i + 1)).substr(0, i);
  }
  throw unexpected("a list that ends in \")\"");
}

void Scanner::pass_text() {
  if (at_end() || (rest_.front() != '"' && rest_.front() != '\'')) {
    word("a text");
    return;
  }
  const char quote = rest_.front();
  rest_.remove_prefix(1);
  for (;; rest_ = file_.line()) {
    for (std::size_t i = 0; i < rest_.size(); i += rest_[i] == '\\' ? 2 : 1) {
      if (rest_[i] == quote) return rest_.remove_prefix(i + 1);
    }
    rest_ = {};
    if (!file_.next_line()) throw unexpected("a closing quote");
  }
}

Scanner::Pairs Scanner::pairs(std::initializer_list<std::string_view> known) {
  Pairs found;
  for (skip_blanks(rest_); !rest_.empty(); skip_blanks(rest_)) {
    if (accept_here(',') || accept_here(';')) continue;
    const std::string key = lower_case(until('=', "a key and \"=\""));
    if (std::ranges::find(known, key) == known.end()) unknown_keys_.emplace(key, file_.place());
    found[key] = accept_here('"')                            ? until('"', "a closing quote")
                 : rest_.find(',') != std::string_view::npos ? until(',', "a value")
                                                             : rest_of_line();
  }
  return found;
}

void Scanner::note_number(std::string_view text, bool is_real) {
  const std::size_t width = text.size() - (text.starts_with('-') ? 1 : 0);
  seems_cut_off_ =
      rest_.empty() && file_.is_unfinished_line() && is_real == was_real_ && width < usual_width_;
  usual_width_ = !is_real || text.find_last_of("EeDd") != std::string_view::npos ? width : 0;
  was_real_ = is_real;
}

Index Scanner::integer(std::string_view what, Index least, Index most) {
  if (at_end()) throw unexpected(what);
  std::string_view text = rest_.substr(0, rest_.find_first_of(" \t,;)#+*", 1));
  text = text.substr(0, text.find(".."));
  if (text.ends_with('.')) text.remove_suffix(1);
  const std::optional<Offset> value = parse_integer(text);
  if (!value) throw unexpected(what);
  if (*value < least || *value > most) {
    throw Error(fmt::format("{} is out of range for {}", *value, what))
        .to_fix(least == most ? fmt::format("it must be {}", least)
                              : fmt::format("it must be from {} to {}", least, most));
  }
  rest_.remove_prefix(text.size());
  note_number(text, /*is_real=*/false);
  return static_cast<Index>(*value);
}

double Scanner::real(std::string_view what) {
  const std::string_view before = at_end() ? std::string_view() : rest_;
  const std::string_view text = word(what);
  if (const std::optional<double> value = parse_real(text)) {
    note_number(text, /*is_real=*/true);
    return *value;
  }
  if (text.find(',') != std::string_view::npos) {
    throw Error(fmt::format("\"{}\" has a comma in it", excerpt(text)))
        .to_fix("write a decimal point, not a decimal comma, and put blanks between numbers");
  }
  rest_ = before;
  throw unexpected(fmt::format("a finite number for {}", what));
}

Index Scanner::count(std::string_view keyword, Index least, Index most) {
  expect(keyword);
  return integer(keyword.substr(0, keyword.size() - 1), least, most);
}

Error Scanner::unexpected(std::string_view what) {
  if (at_end()) {
    return Error(fmt::format("The file ends where it should have {}", what))
        .to_fix("check that it was copied whole, and that the counts in its last header are right");
  }
  return Error(fmt::format("Expected {}, but found \"{}\"", what, excerpt(rest_)))
      .to_fix("correct this line, or the counts in the header above it");
}

}  // namespace femish::ex
