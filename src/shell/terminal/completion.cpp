#include "shell/terminal/completion.hpp"

#include <algorithm>

#include "mesh/topology/selection.hpp"
#include "shell/arguments.hpp"

namespace femish {
namespace {

using Names = std::vector<std::string>;

Names operator+(Names first, const Names& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

// Without the extension, which the command adds.
Names files_in(const std::string& base, const std::string& typed, std::string_view extension) {
  const std::string folder = directory_of(typed);
  const std::string suffix = fmt::format(".{}", extension);
  Names names;
  for (const std::string& name : entries_of(folder.starts_with('/') ? folder : base + folder)) {
    if (name.starts_with('.')) continue;
    if (name.ends_with('/')) names.push_back(folder + name);
    if (name.ends_with(suffix))
      names.push_back(folder + name.substr(0, name.size() - suffix.size()));
  }
  return names;
}

// `position` counts the qualifiers before the one being typed.
Names qualifiers(const Session& session, const Command* command, std::size_t position,
                 const std::string& typed) {
  if (command == nullptr) return {"add"};
  if (!command->modes.empty() && position-- == 0) {
    Names modes;
    for (const char mode : command->modes) {
      if (mode != '_') modes.emplace_back(1, mode);
    }
    return modes;
  }
  if (command->file.kind == FileUse::Kind::none) return {};
  const std::string_view extension = position == 0 ? command->file.extension : "/";
  const Names names = files_in(session.files.directory, typed, extension);
  return extension == "ippara" ? names + files_in(preset_directory(), typed, extension) : names;
}

Names values_of(const Session& session, const Option& option) {
  const Mesh& mesh = session.model->mesh;
  switch (option.takes) {
    case Takes::choice:
      return full_words(keywords_in(option.values));
    case Takes::nodes:
      return node_group_names(mesh);
    case Takes::elements:
      return element_group_names(mesh);
    case Takes::faces:
      return face_group_names(mesh);
    default:
      return {};
  }
}

Names options(const Session& session, const Command& command, std::span<const Word> given) {
  Names names = option_words(command);
  for (const Option& option : command.options) {
    if (option.is_positional() && option.takes != Takes::choice) {
      names = names + values_of(session, option);
    } else if (!given.empty() && option.takes != Takes::nothing &&
               Keyword(option.keyword).matches(given.back().text)) {
      return values_of(session, option);
    }
  }
  return names;
}

Names next_words(const Session& session, std::span<const Word> words) {
  const Registry& registry = session.registry;
  const Registry::Route route = registry.follow(words);
  if (route.path == "help") {
    const Registry::Route topic = registry.follow(words.subspan(1));
    if (words.size() > 1) {
      return registry.choices_after(topic.length > 0 && topic.path != "define" &&
                                            topic.path != "list"
                                        ? topic.path
                                        : "fem " + words[1].text);
    }
    return registry.choices_after("") + registry.choices_after("fem") + parameter_names();
  }
  Names names = route.length == words.size() ? registry.choices_after(route.path) : Names{};
  if (route.command == nullptr) return names;
  return names + options(session, *route.command, words.subspan(route.length));
}

}  // namespace

std::vector<std::string> completions(const Session& session, std::string_view line) {
  line = line.substr(line.rfind('{') + 1);
  const std::string typed(line.substr(line.find_last_of(completion_breaks) + 1));
  const std::size_t word_start = line.find_last_of(" \t=") + 1;
  const std::string_view word = line.substr(word_start);
  const auto semicolons = static_cast<std::size_t>(std::count(word.begin(), word.end(), ';'));

  Names names;
  try {
    const std::vector<Word> words = parse_words(semicolons > 0 ? line : line.substr(0, word_start));
    names = semicolons > 0
                ? qualifiers(session, session.registry.follow(words).command, semicolons - 1, typed)
                : next_words(session, words);
  } catch (const Error&) {
    return {};  // inside a quotation
  }
  std::erase_if(names, [&](const std::string& name) {
    return semicolons > 0 ? !name.starts_with(typed) : !starts_ignoring_case(name, typed);
  });
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

}  // namespace femish
