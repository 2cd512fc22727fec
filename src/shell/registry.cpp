#include "shell/registry.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "shell/cmiss_words.hpp"

namespace femish {
namespace {

std::string extended(const std::string& path, const std::string& word) {
  return path.empty() ? word : path + " " + word;
}

}  // namespace

Registry::Registry(std::vector<Command> commands) : commands_(std::move(commands)) {
  for (const Command& command : commands_) names_.push_back(command.name());
}

std::vector<Keyword> Registry::own_keywords_after(const std::string& path) const {
  const std::size_t depth = split(path).size();
  const std::string start = extended(path, "");
  std::vector<Keyword> keywords;
  for (std::size_t i = 0; i < commands_.size(); ++i) {
    if (!names_[i].starts_with(start)) continue;
    Keyword keyword(split(commands_[i].words)[depth]);
    if (first_match(keywords, keyword.word) == nullptr) keywords.push_back(std::move(keyword));
  }
  return keywords;
}

std::vector<Keyword> Registry::keywords_after(const std::string& path) const {
  std::vector<Keyword> keywords = cmiss_words_after(path);
  for (Keyword& keyword : own_keywords_after(path)) keywords.push_back(std::move(keyword));
  return keywords;
}

Registry::Route Registry::follow(std::span<const Word> words) const {
  Route route;
  for (const Word& word : words) {
    std::vector<Keyword> own;
    const Keyword* keyword = first_match(cmiss_words_after(route.path), word.text);
    if (keyword == nullptr) {
      own = own_keywords_after(route.path);
      keyword = first_match(own, word.text);
    }
    if (keyword == nullptr) break;
    route.path = extended(route.path, keyword->word);
    ++route.length;
  }
  const auto name = std::find(names_.begin(), names_.end(), route.path);
  if (name != names_.end()) route.command = &commands_[name - names_.begin()];
  return route;
}

std::vector<std::string> Registry::choices_after(const std::string& path) const {
  std::vector<std::string> words = full_words(own_keywords_after(path));
  std::sort(words.begin(), words.end());
  return words;
}

Error Registry::unknown_word(const std::string& path, const std::string& typed) const {
  // Of two equally near words, one that works is the better guess.
  std::vector<std::string> candidates = choices_after(path);
  for (const Keyword& keyword : cmiss_words_after(path)) candidates.push_back(keyword.word);
  const std::optional<std::string> meant = likely_meant(typed, candidates);
  return Error(fmt::format("Command \"{}\" is ambiguous or unknown", excerpt(typed)))
      .because(meant ? fmt::format("Did you mean \"{}\"?", extended(path, *meant)) : "")
      .to_fix(fmt::format("see the choices with: {}", extended(path, "?")));
}

std::string Registry::guess_command(std::string_view first_word) const {
  if (const auto word = likely_meant(first_word, choices_after(""))) return *word;
  const std::optional<std::string> verb = likely_meant(first_word, choices_after("fem"));
  return verb ? "fem " + *verb : "";
}

}  // namespace femish
