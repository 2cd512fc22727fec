#include "shell/perl/lexing.hpp"

#include <algorithm>

#include "core/text/text.hpp"

namespace femish {
namespace {

char at(std::string_view text, std::size_t i) { return i < text.size() ? text[i] : '\0'; }

std::size_t after_digits(std::string_view text, std::size_t i) {
  while (is_digit(at(text, i))) ++i;
  return i;
}

}  // namespace

std::size_t word_length(std::string_view text) {
  std::size_t i = 0;
  while (is_word_character(at(text, i))) {
    ++i;
    if (text.substr(i).starts_with("::") && is_word_character(at(text, i + 2))) i += 2;
  }
  return i;
}

std::size_t number_length(std::string_view text) {
  std::size_t i = after_digits(text, 0);
  if (at(text, i) == '.' && at(text, i + 1) != '.' && (i > 0 || is_digit(at(text, 1)))) {
    i = after_digits(text, i + 1);
  }
  if (i == 0 || to_lower(at(text, i)) != 'e') return i;
  const std::size_t digits = i + (at(text, i + 1) == '-' || at(text, i + 1) == '+' ? 2 : 1);
  return is_digit(at(text, digits)) ? after_digits(text, digits) : i;
}

char closing_delimiter(char opening) {
  const std::size_t bracket = std::string_view("([{<").find(opening);
  return bracket == npos ? opening : ")]}>"[bracket];
}

std::size_t delimited_length(std::string_view text) {
  if (text.empty()) return npos;
  const char closing = closing_delimiter(text[0]);
  int depth = 1;
  for (std::size_t i = 1; i < text.size(); ++i) {
    if (text[i] == '\\') {
      ++i;
    } else if (text[i] == closing) {
      if (--depth == 0) return i + 1;
    } else if (text[i] == text[0]) {
      ++depth;
    }
  }
  return npos;
}

std::size_t variable_length(std::string_view text) {
  if (at(text, 0) != '$' && at(text, 0) != '@') return 0;
  std::size_t i = text.starts_with("$#") ? 2 : 1;
  while (at(text, i) == '$') ++i;
  const std::size_t name =
      at(text, i) == '{' ? delimited_length(text.substr(i)) : word_length(text.substr(i));
  if (name == 0 || name == npos) return i > 1 && text[1] == '$' ? 2 : 0;  // $$ is the process
  for (i += name;;) {
    const std::size_t open = i + (text.substr(i).starts_with("->") ? 2 : 0);
    if (at(text, open) != '[' && at(text, open) != '{') return i;
    const std::size_t subscript = delimited_length(text.substr(open));
    if (subscript == npos) return i;
    i = open + subscript;
  }
}

std::string perl_literal(std::string_view text) {
  std::string literal = "'";
  for (const char c : text) {
    if (c == '\'' || c == '\\') literal += '\\';
    literal += c;
  }
  return literal + "'";
}

std::string_view next_code(std::string_view text) {
  while (true) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
    if (!text.starts_with('#')) return text;
    text.remove_prefix(std::min(text.find('\n'), text.size()));
  }
}

}  // namespace femish
