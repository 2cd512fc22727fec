#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace femish {

// Character classes for ASCII alone, so that no locale changes what a file means.
constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr char to_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; }
constexpr char to_upper(char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 32) : c; }
constexpr bool is_letter(char c) { return to_lower(c) >= 'a' && to_lower(c) <= 'z'; }
constexpr bool is_word_character(char c) { return is_letter(c) || is_digit(c) || c == '_'; }

std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);
bool same_ignoring_case(std::string_view a, std::string_view b);
bool starts_ignoring_case(std::string_view text, std::string_view prefix);

/// The non-empty parts of `text` between any of the `separators`.
std::vector<std::string_view> split(std::string_view text, std::string_view separators = " \t");

std::string joined(const std::vector<std::string>& parts, std::string_view separator);

/// "1 node", "2 nodes"
std::string counted(std::size_t count, std::string_view noun);

/// Whether `word` is one of the blank-separated `words`.
bool is_among(std::string_view word, std::string_view words);

/// `text` made fit to quote in a message: trimmed, cut short, and without control characters.
std::string excerpt(std::string_view text);

/// The candidate fewest typing slips away from `word`, if there are any candidates.
std::optional<std::string> nearest_word(std::string_view word,
                                        const std::vector<std::string>& candidates);

/// The nearest candidate, if `word` could be a slip for it.
std::optional<std::string> likely_meant(std::string_view word,
                                        const std::vector<std::string>& candidates);

}  // namespace femish
