#include "shell/slips.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "shell/arguments.hpp"

namespace femish {
namespace {

// By one letter added, dropped or changed, or two neighbours swapped.
bool differ_slightly(std::string_view a, std::string_view b) {
  for (; !a.empty() && !b.empty() && a.front() == b.front(); b.remove_prefix(1)) a.remove_prefix(1);
  for (; !a.empty() && !b.empty() && a.back() == b.back(); b.remove_suffix(1)) a.remove_suffix(1);
  return (a.size() <= 1 && b.size() <= 1) ||
         (a.size() == 2 && b.size() == 2 && a[0] == b[1] && a[1] == b[0]);
}

// `elme` is a slip in an abbreviation, and `heat_source` has the option within it.
std::optional<std::string> near_miss(const std::string& stray,
                                     const std::vector<std::string>& known) {
  if (std::optional<std::string> meant = likely_meant(stray, known)) return meant;
  constexpr std::size_t telling_length = 4;
  const std::string word = lower_case(stray);
  if (word.size() < telling_length) return std::nullopt;
  for (const std::string& option : known) {
    if (option.size() >= telling_length && word.find(option) != std::string::npos) return option;
    for (std::size_t length = std::max(word.size() - 1, telling_length); length <= word.size() + 1;
         ++length) {
      if (differ_slightly(word, option.substr(0, length))) return option;
    }
  }
  return std::nullopt;
}

// The option that the word would be a choice for, were its keyword given.
const Option* option_offering(const Command& command, const std::string& word) {
  for (const Option& option : command.options) {
    if (option.takes != Takes::choice || option.is_positional()) continue;
    if (first_match(keywords_in(option.values), word) != nullptr) return &option;
  }
  const auto component = std::ranges::find(command.options, "component", &Option::name);
  const bool is_direction = is_among(lower_case(word), "ux uy uz normal");
  return is_direction && component != command.options.end() ? &*component : nullptr;
}

// A number, a list, a formula, or a piece of one that a blank has cut off.
bool is_value(const std::string& word) {
  if (word.empty()) return false;
  if (is_digit(word.front()) || word.find(',') != std::string::npos) return true;
  if (is_among(word, "+ - * / ^ ( ) < > && || ? : ..")) return true;
  const std::size_t operand = word.find_first_not_of("+-*/^(.");
  if (operand != std::string::npos && is_digit(word[operand])) return true;
  try {
    const Expression formula(word.substr(word.find_first_of("*/^") == 0 ? 1 : 0));
    return true;
  } catch (const Error&) {
    return false;
  }
}

bool is_file_name(const Command& command, const std::string& word) {
  return command.file.kind != FileUse::Kind::none && !word.empty() && is_letter(word.front()) &&
         word.find('.') != std::string::npos;
}

}  // namespace

std::string hint_for(const Command& command, const std::string& stray) {
  const std::vector<std::string> known = option_words(command);
  const bool is_a_value = is_value(stray);
  if (is_file_name(command, stray) && !is_a_value)
    return "a file's name follows a semicolon, with no blank";
  if (const Option* option = option_offering(command, stray))
    return fmt::format("such a word goes after \"{}\"", option->name());
  if (const auto meant = near_miss(stray, known); meant && !is_a_value)
    return fmt::format("the nearest known one is \"{}\"", *meant);
  if (known.empty()) return "this command has none";
  if (is_a_value || stray.empty() || !is_letter(stray.front()))
    return "a value needs a keyword before it, commas between its parts, and quotes if it holds a "
           "blank";
  return "the known ones are " + joined(known, ", ");
}

bool is_slip(const Command& command, const std::string& stray, bool has_value,
             const GroupTest& names_group) {
  // Any other word may name the one thing to cancel, where the command would remove them all.
  if (command.words.starts_with("fem cancel"))
    return !is_among(lower_case(stray), "all conditions region");
  if (is_value(stray) || (names_group && names_group(stray))) return true;
  const bool is_unit = stray.size() == 1 && !has_value;  // as in `fix 100 C nodes xmin`
  if (is_unit || is_file_name(command, stray)) return false;
  const bool selects = first_match(keywords_in("nod[es] ele[ments] fac[es]"), stray) != nullptr;
  return selects || near_miss(stray, option_words(command)) ||
         option_offering(command, stray) != nullptr;
}

}  // namespace femish
