#include "shell/result_variables.hpp"

#include <algorithm>
#include <utility>

namespace femish {
namespace {

std::vector<Word> words_at_any_rate(std::string_view command) {
  try {
    return parse_words(command);
  } catch (const Error&) {
    std::vector<Word> words;
    for (const std::string_view word : split(command, " \t;=\""))
      words.push_back({std::string(word)});
    return words;
  }
}

}  // namespace

void ResultVariables::set(const std::string& name, const std::string& value) {
  fresh_.insert(name);
  perl_.set_variable(name, value);
}

const Command* ResultVariables::claim_fresh(std::span<const Word> words) {
  const Command* command = registry_.follow(words).command;
  for (const std::string& name : std::exchange(fresh_, {})) setters_[name] = command;
  return command;
}

void ResultVariables::after_success(std::string_view command) {
  if (!fresh_.empty()) claim_fresh(words_at_any_rate(command));
}

void ResultVariables::after_failure(std::string_view command) {
  const std::vector<Word> words = words_at_any_rate(command);
  const Command* failed = claim_fresh(words);
  if (failed == nullptr) return;
  for (const auto& [name, setter] : setters_) {
    if (setter == failed) perl_.set_variable(name, std::nullopt);
  }
  for (const std::string_view result : split(failed->results)) {
    const std::vector<std::string_view> parts = split(result, "=");
    perl_.set_variable(std::string(parts[0]),
                       parts.size() > 1 ? std::optional<std::string>(parts[1]) : std::nullopt);
  }

  const auto option = std::ranges::find(failed->options, "variable", &Option::name);
  if (option == failed->options.end() || failed->results.empty()) return;
  for (std::size_t i = 1; i < words.size(); ++i) {
    const std::string& name = words[i].text;
    if (Keyword(option->keyword).matches(words[i - 1].text) && !name.empty() &&
        is_letter(name.front()) && std::ranges::all_of(name, is_word_character))
      perl_.set_variable(name, std::nullopt);
  }
}

}  // namespace femish
