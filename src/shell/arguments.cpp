#include "shell/arguments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/text/list_syntax.hpp"
#include "core/text/number_text.hpp"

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

// Throws if the words start with an option that cm has and femish lacks, unless its value asks for
// what femish does anyway. Returns whether they do start with one.
bool refuse_cmiss_option(const Command& command, std::span<const Word> words) {
  const std::string& word = words.front().text;
  for (const std::string_view notation : split(command.cmiss_options)) {
    const std::vector<std::string_view> parts = split(notation, "=");
    const Keyword keyword(parts[0]);
    const bool is_number = notation == "N";
    if (is_number ? word.empty() || !is_digit(word.front()) : !keyword.matches(word)) continue;
    if (parts.size() > 1 && words.size() > 1 && Keyword(parts[1]).matches(words[1].text))
      return true;
    throw not_implemented(
        fmt::format(R"("{}" in "{}")", is_number ? excerpt(word) : keyword.word, command.name()),
        "option")
        .to_fix("see the options that femish has with: help " + command.name());
  }
  return false;
}

std::string chosen(const Command& command, const Option& option, const std::string& typed) {
  const std::vector<Keyword> choices = keywords_in(option.values);
  if (const Keyword* choice = first_match(choices, typed)) return choice->word;
  refuse_cmiss_option(command, std::vector<Word>{{typed}});
  const std::optional<std::string> meant = likely_meant(typed, full_words(choices));
  throw Error(fmt::format("\"{}\" is not a choice for {}", excerpt(typed), option.name()))
      .because(meant ? fmt::format("Did you mean \"{}\"?", *meant) : "")
      .to_fix("use one of: " + joined(full_words(choices), ", "));
}

Error not_one_number(std::string_view option, const std::string& text) {
  return Error(fmt::format("{} takes one number, not \"{}\"", option, excerpt(text)))
      .to_fix("give a single value; the decimal mark is a point, not a comma");
}

Error slip(const Command& command, const std::string& complaint) {
  return Error(complaint)
      .because("Going on without it would compute something else.")
      .to_fix("see: help " + command.name());
}

// cm needs only the first letter of its commonest options, where our declarations may want more.
const Option* cut_as_cm_allows(const Command& command, const std::string& word) {
  const std::vector<Keyword> common = keywords_in("c[lass] n[odes] e[lements] a[s]");
  const Keyword* meant = first_match(common, word);
  if (meant == nullptr) return nullptr;
  const auto found = std::ranges::find(command.options, meant->word, &Option::name);
  return found != command.options.end() && found->takes != Takes::nothing ? &*found : nullptr;
}

// cm seeks keywords among the values too, so that `as field NAME` turns on the option `field`.
const Option* switch_called(const Command& command, const std::string& word) {
  const auto found = std::ranges::find(command.options, lower_case(word), &Option::name);
  return found != command.options.end() && found->takes == Takes::nothing ? &*found : nullptr;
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
                     const Warn& object, const GroupTest& names_group)
    : command_(command) {
  read_qualifiers(words.first(name_length), object);
  read_options(words.subspan(name_length), object, names_group);
}

bool Arguments::is_own_form() const {
  return contains(command_.own_modes, mode_) || contains(command_.words, '[');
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
const Option* Arguments::option_for(std::span<const Word> words) const {
  const std::string& word = words.front().text;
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
  if (!is_choice && refuse_cmiss_option(command_, words)) return nullptr;
  if (positional != nullptr || is_own_form() || words.size() == 1) return positional;
  return cut_as_cm_allows(command_, word);
}

void Arguments::read_options(std::span<const Word> words, const Warn& object,
                             const GroupTest& names_group) {
  bool is_remark = false;  // begun with another language's comment sign
  const auto pass_over = [&](const std::string& stray, bool has_value,
                             const std::string& complaint) {
    is_remark = is_remark || stray.starts_with("//") || stray.starts_with('%');
    if (is_own_form() && !is_remark && is_slip(command_, stray, has_value, names_group))
      throw slip(command_, complaint);
    object(complaint);
  };
  const std::span<const Word> all_words = words;
  while (!words.empty()) {
    const std::string& word = words.front().text;
    const Option* option = option_for(words);
    if (option == nullptr && refuse_cmiss_option(command_, words)) {
      object(fmt::format(R"(The option "{} {}" has no effect)", word, words[1].text));
      words = words.subspan(2);
    } else if (option == nullptr) {
      refuse_second_choice(command_, word);
      const bool has_value = words.size() > 1 && parse_real(words[1].text).has_value();
      pass_over(word, has_value,
                fmt::format("Unknown option \"{}\"; {}", excerpt(word), hint_for(command_, word)));
      words = words.subspan(has_value ? 2 : 1);
    } else {
      if (!option->is_positional()) words = words.subspan(1);
      const std::string value = read_value(*option, words);
      if (option->takes == Takes::rest) {
        given_.emplace_back(option->name(), value);
        return;
      }
      keep(*option, value, object);
      const Option* also = option->name() == "as" ? switch_called(command_, value) : nullptr;
      if (also != nullptr && !words.empty() && option_for(words) == nullptr)
        keep(*also, "", object);
    }
  }
  for (const Word& word : all_words) {
    if (word.qualifiers.empty()) continue;
    pass_over(word.qualifiers.front(), /*has_value=*/false,
              fmt::format(R"(The qualifier ";{}" has no use after "{}")",
                          excerpt(joined(word.qualifiers, ";")), excerpt(word.text)));
  }
}

void Arguments::keep(const Option& option, std::string value, const Warn& object) {
  const std::string name = option.name();
  if (!option.modes.empty() && !contains(option.modes, mode_)) {
    object(fmt::format("The option \"{}\" has no effect in this mode", name));
  } else if (option.repeats || !has(name)) {
    given_.emplace_back(name, std::move(value));
  } else if (is_own_form() && !same_ignoring_case(value, text(name))) {
    throw Error(fmt::format(R"(The option "{}" is repeated, with "{}" and then "{}")", name,
                            excerpt(text(name)), excerpt(value)))
        .to_fix("give it once, or write a command for each");
  } else {
    object(fmt::format("The option \"{}\" is repeated; the first one holds", name));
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
  if (option.takes == Takes::choice) return chosen(command_, option, value);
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
