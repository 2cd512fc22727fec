#include "shell/help.hpp"

#include <fmt/core.h>

namespace femish {
namespace {

constexpr std::size_t page_width = 96;

// Continues a line that has reached column `indent`.
std::string wrapped(std::string_view text, std::size_t indent) {
  std::string result;
  std::size_t column = indent;
  for (const std::string_view word : split(text)) {
    if (column > indent) {
      const bool fits = column + 1 + word.size() <= page_width;
      result += fits ? " " : "\n" + std::string(indent, ' ');
      column = fits ? column + 1 : indent;
    }
    result += word;
    column += word.size();
  }
  return result + "\n";
}

std::string usage_line(const Command& command) {
  std::vector<std::string> words = full_words(keywords_in(command.words));
  if (command.adds) words[words.size() - 2] += "[;add]";
  std::string usage = joined(words, " ");

  std::vector<std::string> modes;
  for (const char mode : command.modes) {
    if (mode != '_') modes.emplace_back(1, mode);
  }
  if (!modes.empty()) {
    const std::string letters = ";" + joined(modes, "|");
    usage += command.modes.starts_with('_') ? "[" + letters + "]" : letters;
  }
  if (command.file.kind == FileUse::Kind::data) usage += "[;NAME[;PATH]]";
  if (command.file.kind == FileUse::Kind::listing) usage += "[;NAME]";
  return command.options.empty() ? usage : usage + " [OPTION]...";
}

std::string option_lines(const Command& command) {
  constexpr std::size_t help_column = 32;
  std::string text;
  for (const Option& option : command.options) {
    const std::string form = fmt::format(
        "  {}",
        trimmed(fmt::format("{} {}", option.is_positional() ? "" : option.keyword, option.values)));
    text += form.size() + 2 <= help_column ? fmt::format("{:{}}", form, help_column)
                                           : fmt::format("{}\n{:{}}", form, "", help_column);
    text += wrapped(option.help, help_column);
  }
  return text;
}

std::string description(const Command& command) {
  const std::string file = command.file.kind == FileUse::Kind::none
                               ? ""
                               : fmt::format("The file is NAME.{}.", command.file.extension);
  return wrapped(fmt::format("{}. {} {}", command.summary, command.details, file), 0);
}

}  // namespace

std::string help_on(const Command& command) {
  return fmt::format("Usage: {}\n\n{}\n{}{}Example: {}\n", usage_line(command),
                     description(command), option_lines(command),
                     command.options.empty() ? "" : "\n", command.example);
}

std::string summaries(const Registry& registry,
                      const std::function<bool(const std::string&)>& wanted) {
  std::string text;
  for (const Command& command : registry.commands()) {
    if (wanted(command.name())) text += fmt::format("  {:24}{}\n", command.name(), command.summary);
  }
  return text;
}

std::string list_choices(const Registry& registry, const std::string& path) {
  std::string text;
  for (const std::string& word : registry.choices_after(path)) {
    text += fmt::format("{:{}}{}\n", "", split(path).size() > 1 ? 5 : 3, word);
  }
  return text;
}

std::string command_reference(const Registry& registry) {
  std::string text =
      "# Commands\n\n"
      "`fem document` writes this page, and `help COMMAND` shows one entry. In `si[ze]` the part "
      "in\n"
      "brackets may be left out. [The language](language.md) explains modes, file names, LIST and "
      "VALUE.\n";
  for (const Command& command : registry.commands()) {
    text += fmt::format("\n## {}\n\n{}\n```\n{}\n{}```\n\nExample: `{}`\n", command.name(),
                        description(command), usage_line(command), option_lines(command),
                        command.example);
  }
  return text;
}

}  // namespace femish
