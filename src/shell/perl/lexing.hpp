#pragma once

#include <string>
#include <string_view>

namespace femish {

inline constexpr std::size_t npos = std::string_view::npos;

// Each of these takes text that starts with some token of Perl, and gives the token's length.

std::size_t word_length(std::string_view text);

/// 12, 1.5, .5 or 1e-3; in 1..5, only the 1. 0 if there is no number.
std::size_t number_length(std::string_view text);

/// A string or pattern, from its opening delimiter to its closing one. Brackets nest.
/// npos if it never closes.
std::size_t delimited_length(std::string_view text);

/// A sigil and a name, with any subscripts: $n, @a, ${f}, $#a, $h{key}[2], $r->[0].
/// 0 if there is no such variable.
std::size_t variable_length(std::string_view text);

inline std::string_view first_word(std::string_view text) {
  return text.substr(0, word_length(text));
}
inline std::string_view first_line(std::string_view text) {
  return text.substr(0, text.find('\n'));
}

/// A bracket's partner; any other delimiter closes itself.
char closing_delimiter(char opening);

/// `text` as a Perl string that interpolates nothing.
std::string perl_literal(std::string_view text);

/// `text` from its first character that is not white space or part of a comment.
std::string_view next_code(std::string_view text);

}  // namespace femish
