#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/text/text.hpp"

namespace femish {

/// A word that may be abbreviated. `de[fine]` is `define`, of which `de` is the shortest form.
struct Keyword {
  explicit Keyword(std::string_view notation)
      : word(notation), shortest(std::min(notation.find('['), notation.size())) {
    std::erase(word, '[');
    std::erase(word, ']');
  }

  bool matches(std::string_view typed) const {
    return !typed.empty() && typed.size() >= shortest && starts_ignoring_case(word, typed);
  }

  std::string word;
  std::size_t shortest;
};

/// From notations separated by blanks or bars.
inline std::vector<Keyword> keywords_in(std::string_view notations) {
  std::vector<Keyword> keywords;
  for (const std::string_view notation : split(notations, " |")) keywords.emplace_back(notation);
  return keywords;
}

/// As in cm, the first match wins. Null if there is none.
inline const Keyword* first_match(const std::vector<Keyword>& keywords, std::string_view typed) {
  for (const Keyword& keyword : keywords) {
    if (keyword.matches(typed)) return &keyword;
  }
  return nullptr;
}

inline std::vector<std::string> full_words(const std::vector<Keyword>& keywords) {
  std::vector<std::string> words;
  words.reserve(keywords.size());
  for (const Keyword& keyword : keywords) words.push_back(keyword.word);
  return words;
}

}  // namespace femish
