#include "shell/arguments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/list_syntax.hpp"
#include "core/number_text.hpp"

namespace femish {
namespace {

bool contains(std::string_view letters, char letter) {
  return letters.find(letter) != std::string_view::npos;
}

std::string option_label(const Option& option) {
  const std::string values = option.takes == Takes::choice
                                 ? joined(full_words(keywords_in(option.values)), "|")
                                 : std::string(option.values);
  return option.is_positional() ? values : std::string(trimmed(option.name() + " " + values));
}

std::string chosen(const Option& option, const std::string& typed) {
  const std::vector<Keyword> choices = keywords_in(option.values);
  if (const Keyword* choice = first_match(choices, typed)) return choice->word;
  const std::optional<std::string> meant = likely_meant(typed, full_words(choices));
  throw Error(fmt::format("\"{}\" is not a choice for {}", excerpt(typed), option.name()))
      .because(meant ? fmt::format("Did you mean \"{}\"?", *meant) : "")
      .to_fix("use one of: " + joined(full_words(choices), ", "));
}

Error not_one_number(std::string_view option, const std::string& text) {
  return Error(fmt::format("{} takes one number, not \"{}\"", option, excerpt(text)))
      .to_fix("give a single value; the decimal mark is a point, not a comma");
}

std::string hint_for(const Command& command, const std::string& stray) {
  const std::vector<std::string> known = option_words(command);
  if (const std::optional<std::string> meant = likely_meant(stray, known))
    return fmt::format("the nearest known one is \"{}\"", *meant);
  const bool is_word = !stray.empty() && is_letter(stray.front());
  if (is_word && contains(stray, '.') && command.file.kind != FileUse::Kind::none)
    return "a file's name follows a semicolon, with no blank";
  if (known.empty()) return "this command has none";
  if (!is_word) return "a value needs a keyword before it, and quotes if it holds a blank";
  return "the known ones are " + joined(known, ", ");
}

// For a word that no option would take, but that names a choice.
void refuse_second_choice(const Command& command, const std::string& word) {
  for (const Option& option : command.options) {
    if (option.is_positional() && option.takes == Takes::choice &&
        first_match(keywords_in(option.values), word) != nullptr) {
      throw Error(fmt::format("\"{}\" conflicts with an earlier choice", excerpt(word)))
          .to_fix("give only one of " + option_label(option));
    }
  }
}

}  // namespace

Arguments::Arguments(const Command& command, std::span<const Word> words, std::size_t name_length,
                     const Warn& object)
    : command_(command) {
  read_qualifiers(words.first(name_length), object);
  read_options(words.subspan(name_length), object);
}

void Arguments::read_qualifiers(std::span<const Word> name, const Warn& object) {
  for (const Word& word : name.first(name.size() - 1)) {
    for (const std::string& qualifier : word.qualifiers) {
      if (!Keyword("a[dd]").matches(qualifier)) {
        object(fmt::format("Unknown qualifier \";{}\" after {}", excerpt(qualifier), word.text));
      } else if (command_.adds) {
        adds_ = true;
      } else {
        throw not_implemented(fmt::format(R"(";add" with "{}")", command_.name()), "option");
      }
    }
  }

  std::span<const std::string> qualifiers = name.back().qualifiers;
  const auto take = [&] {
    if (qualifiers.empty()) return std::string();
    return std::exchange(qualifiers, qualifiers.subspan(1)).front();
  };
  if (!command_.modes.empty()) read_mode(take());
  if (command_.file.kind != FileUse::Kind::none && !contains("cd", mode_)) file_name_ = take();
  if (command_.file.kind == FileUse::Kind::data && !contains("cd", mode_)) file_path_ = take();
  for (const std::string& qualifier : qualifiers) {
    object(fmt::format("The qualifier \";{}\" has no use here", excerpt(qualifier)));
  }
}

void Arguments::read_mode(const std::string& letter) {
  mode_ = letter.empty() ? '_' : letter.size() == 1 ? to_lower(letter.front()) : '?';
  if (contains(command_.modes, mode_)) return;

  std::vector<std::string> modes;
  for (const char mode : command_.modes) {
    if (mode != '_') modes.push_back(fmt::format(";{}", mode));
  }
  const std::string remedy = fmt::format("write {} straight after \"{}\"; see: help {}",
                                         joined(modes, " or "), command_.name(), command_.name());
  if (mode_ == '_') throw Error(fmt::format("\"{}\" needs a mode", command_.name())).to_fix(remedy);
  if (contains(command_.cmiss_modes, mode_)) {
    throw not_implemented(fmt::format("\"{};{}\"", command_.name(), mode_), "command")
        .to_fix(remedy);
  }
  throw Error(fmt::format(R"(";{}" is not a mode of "{}")", excerpt(letter), command_.name()))
      .to_fix(remedy);
}

// A keyword comes before a value that has none.
const Option* Arguments::option_for(const std::string& word) const {
  const Option* positional = nullptr;
  for (const Option& option : command_.options) {
    if (!option.is_positional()) {
      if (Keyword(option.keyword).matches(word)) return &option;
    } else if (positional == nullptr && (option.repeats || !has(option.keyword))) {
      const bool suits =
          option.takes != Takes::choice || first_match(keywords_in(option.values), word) != nullptr;
      if (suits) positional = &option;
    }
  }
  const bool is_choice = positional != nullptr && positional->takes == Takes::choice;
  const std::vector<Keyword> lacking = keywords_in(command_.cmiss_options);
  if (const Keyword* keyword = first_match(lacking, word); keyword != nullptr && !is_choice) {
    throw not_implemented(fmt::format(R"("{}" in "{}")", keyword->word, command_.name()), "option");
  }
  return positional;
}

void Arguments::read_options(std::span<const Word> words, const Warn& object) {
  const std::span<const Word> all_words = words;
  while (!words.empty()) {
    const std::string& word = words.front().text;
    const Option* option = option_for(word);
    if (option == nullptr) {
      refuse_second_choice(command_, word);
      object(fmt::format("Unknown option \"{}\"; {}", excerpt(word), hint_for(command_, word)));
      const bool has_value = words.size() > 1 && parse_real(words[1].text).has_value();
      words = words.subspan(has_value ? 2 : 1);
      continue;
    }
    if (!option->is_positional()) words = words.subspan(1);
    std::string value = read_value(*option, words);
    if (option->takes == Takes::rest) {
      given_.emplace_back(option->name(), std::move(value));
      return;
    }
    if (!option->modes.empty() && !contains(option->modes, mode_)) {
      object(fmt::format("The option \"{}\" has no effect in this mode", option->name()));
    } else if (!option->repeats && has(option->name())) {
      object(fmt::format("The option \"{}\" is repeated; the first one holds", option->name()));
    } else {
      given_.emplace_back(option->name(), std::move(value));
    }
  }
  for (const Word& word : all_words) {
    if (word.qualifiers.empty()) continue;
    object(fmt::format(R"(The qualifier ";{}" has no use after "{}")",
                       excerpt(joined(word.qualifiers, ";")), excerpt(word.text)));
  }
}

std::string Arguments::read_value(const Option& option, std::span<const Word>& words) const {
  if (option.takes == Takes::nothing) return {};
  if (words.empty()) {
    throw Error(fmt::format("The option \"{}\" needs a value", option.name()))
        .to_fix(fmt::format("write: {}; see: help {}", option_label(option), command_.name()));
  }
  const auto take = [&] { return std::exchange(words, words.subspan(1)).front().text; };
  std::string value = take();
  // A list goes on after a comma, blank or no blank.
  while (!words.empty() && (option.takes == Takes::rest || value.ends_with(',') ||
                            words.front().text.starts_with(','))) {
    value += " " + take();
  }
  if (option.takes == Takes::choice) return chosen(option, value);
  return value;
}

std::vector<std::string> Arguments::all(std::string_view option) const {
  std::vector<std::string> values;
  for (const auto& [name, value] : given_) {
    if (name == option) values.push_back(value);
  }
  return values;
}

const Option& Arguments::declared(std::string_view option) const {
  return *std::find_if(command_.options.begin(), command_.options.end(),
                       [&](const Option& other) { return other.name() == option; });
}

void Arguments::require(std::string_view option) const {
  if (has(option)) return;
  throw Error(fmt::format("\"{}\" needs {}", command_.name(), option_label(declared(option))))
      .to_fix(fmt::format("follow this example: {}", command_.example));
}

std::string Arguments::text(std::string_view option) const {
  require(option);
  return all(option).front();
}

int Arguments::choice_number(std::string_view option) const {
  const std::vector<Keyword> choices = keywords_in(declared(option).values);
  return static_cast<int>(first_match(choices, text(option)) - choices.data());
}

std::string Arguments::text_or(std::string_view option, std::string_view fallback) const {
  return has(option) ? text(option) : std::string(fallback);
}

Index Arguments::integer(std::string_view option) const {
  const std::vector<Index> values = integers(option);
  if (values.size() != 1) throw not_one_number(option, text(option));
  return values.front();
}

Index Arguments::integer_or(std::string_view option, Index fallback) const {
  return has(option) ? integer(option) : fallback;
}

double Arguments::real(std::string_view option) const {
  const std::vector<double> values = reals(option);
  if (values.size() != 1) throw not_one_number(option, text(option));
  return values.front();
}

std::vector<Index> Arguments::integers(std::string_view option) const {
  return parse_integers(text(option));
}

// An item may be a constant formula, such as 2*pi.
std::vector<double> Arguments::reals(std::string_view option) const {
  std::vector<std::string> items;
  const std::string list = text(option);
  for (const std::string_view item : split(list, ", \t")) {
    std::string& number = items.emplace_back(item);
    if (item.find("..") != std::string_view::npos) continue;
    if (const Expression value(number); value.is_constant()) number = fmt::format("{}", value({}));
  }
  return parse_reals(joined(items, ","));
}

std::vector<std::string> option_words(const Command& command) {
  std::vector<std::string> words;
  for (const Option& option : command.options) {
    if (!option.is_positional()) {
      words.push_back(option.name());
    } else if (option.takes == Takes::choice) {
      for (const Keyword& choice : keywords_in(option.values)) words.push_back(choice.word);
    }
  }
  return words;
}

}  // namespace femish
