#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace femish {

/// `nodes;r;heart` is the word `nodes` with two qualifiers.
struct Word {
  std::string text;
  std::vector<std::string> qualifiers;
};

/// Splits a command, after Perl has substituted its variables. Blanks, tabs and `=` separate words,
/// a word or qualifier may be quoted, and an unquoted `!` or `#` that starts a word ends the
/// command.
std::vector<Word> parse_words(std::string_view command);

}  // namespace femish
