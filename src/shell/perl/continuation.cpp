#include "shell/perl/continuation.hpp"

#include <algorithm>
#include <array>

#include "core/text/text.hpp"
#include "shell/perl/command_text.hpp"
#include "shell/perl/lexing.hpp"

namespace femish {
namespace {

bool starts_control(std::string_view code) {
  return is_among(first_word(code), "if unless while until for foreach");
}

// Passes over the `if`, or the `for my $i`.
std::string_view from_condition(std::string_view code) {
  code = next_code(code.substr(word_length(code)));
  if (is_among(first_word(code), "my our")) code = next_code(code.substr(word_length(code)));
  if (code.starts_with('$')) code = next_code(code.substr(1 + word_length(code.substr(1))));
  return code;
}

// Of the brackets that `code` starts with, or npos. Those in a string on one line do not count.
std::size_t condition_length(std::string_view code) {
  int depth = 0;
  for (std::size_t i = 0; i < code.size(); ++i) {
    const bool is_quote = code[i] == '"' || code[i] == '\'';
    if (is_quote && std::string_view(" \t\n(,=.").find(code[i - 1]) != npos) {
      const std::size_t length = delimited_length(first_line(code.substr(i)));
      if (length != npos) i += length - 1;
    } else if (code[i] == '\\') {
      ++i;
    } else if (code[i] == '(') {
      ++depth;
    } else if (code[i] == ')' && --depth == 0) {
      return i + 1;
    }
  }
  return npos;
}

// `if (...) {` and `for my $i (...) {` open blocks; without the brace they modify a statement.
bool opens_block(std::string_view code) {
  code = from_condition(code);
  if (!code.starts_with('(')) return false;
  const std::size_t length = condition_length(code);
  return length == npos || next_code(code.substr(length)).starts_with('{');
}

// A line that only works out a value would do nothing as a statement, so it must be an argument.
bool is_argument(std::string_view line) {
  const bool starts_value =
      is_digit(line.front()) || line.front() == '(' || variable_length(line) > 0;
  const auto has = [&](std::string_view part) { return line.find(part) != npos; };
  return starts_value &&
         std::ranges::none_of(std::array{"=", "++", "--", "&&", "||", "->", "?", " and ", " or "},
                              has);
}

bool starts_with_operator(std::string_view line) {
  if (is_among(first_word(line), "and or xor eq ne lt gt le ge cmp x")) return true;
  if (line.size() < 2 || line.starts_with("++") || line.starts_with("--"))
    return line.size() == 1 && line.find_first_of(".+-*,") == 0;
  switch (line.front()) {
    case '?':
      return trimmed(line).size() > 2;
    case '-':
      return !is_letter(line[1]) || word_length(line.substr(1)) > 1;  // not a file test
    case '=':
      return !is_letter(line[1]);  // not documentation
    case '/':
      return is_blank(line[1]) || line[1] == '/' || line.find('/', 1) == npos;
    case '<':
      return is_blank(line[1]) || line.find('>') == npos;
    case '%':
      return line.find('=') == npos || is_blank(line[1]);
    default:
      return line.starts_with("&&") || std::string_view(".+*:|,>[\"'").find(line.front()) != npos;
  }
}

}  // namespace

bool continues_statement(LineEnd end, std::string_view code) {
  const std::string_view line = first_line(code);
  if (line.empty()) return false;
  if (starts_control(line)) return !opens_block(code);
  if (starts_with_operator(line)) return true;
  switch (end) {
    case LineEnd::subscript:
      return line.starts_with('{') && delimited_length(line) != npos &&
             line.substr(0, delimited_length(line)).find_first_of(" ;=") == npos;
    case LineEnd::function:
      return is_argument(line);
    case LineEnd::lone_return:  // nothing else after it could ever run
      return !line.starts_with('}') && !starts_command(code);
    default:
      return false;
  }
}

bool may_yet_open_block(std::string_view code) {
  if (!starts_control(code)) return false;
  code = from_condition(code);
  if (!code.starts_with('(')) return code.empty();
  const std::size_t length = condition_length(code);
  return length == npos || next_code(code.substr(length)).empty();
}

}  // namespace femish
