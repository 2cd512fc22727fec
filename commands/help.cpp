#include <set>

#include "commands/commands.hpp"
#include "params/listing.hpp"
#include "shell/help.hpp"

namespace femish::commands {
namespace {

std::string overview(const Registry& registry) {
  return summaries(registry, [](const std::string&) { return true; }) +
         "\nhelp COMMAND explains a command, and help NP_R_M a parameter. ? lists what may come "
         "next.\n"
         "Any other line is Perl.\n";
}

// `fem` may be left out, and one word finds every command that has it.
std::string about(const Registry& registry, const std::string& topic) {
  for (const std::string& text : {topic, "fem " + topic}) {
    const std::vector<Word> words = parse_words(text);
    const Registry::Route route = registry.follow(words);
    if (route.command != nullptr) return help_on(*route.command);
    if (route.length == words.size() && !registry.choices_after(route.path).empty()) {
      return summaries(registry,
                       [&](const std::string& name) { return name.starts_with(route.path + " "); });
    }
    if (!registry.branches_at(route.path) && route.length > 1) {
      throw not_implemented(fmt::format("\"{}\"", route.path), "command");
    }
  }
  std::string found = summaries(registry, [&](const std::string& name) {
    return (" " + name).find(" " + lower_case(topic)) != std::string::npos;
  });
  if (!found.empty()) return found;

  std::set<std::string> mentioning;
  for (const Command& command : registry.commands()) {
    if (lower_case(help_on(command)).find(" " + lower_case(topic)) != std::string::npos)
      mentioning.insert(command.name());
  }
  found = summaries(registry, [&](const std::string& name) { return mentioning.contains(name); });
  if (!found.empty()) return "The help on these commands mentions it:\n" + found;

  std::vector<std::string> topics = parameter_names();
  for (const Command& command : registry.commands()) {
    topics.push_back(command.name());
    if (topics.back().starts_with("fem ")) topics.push_back(topics.back().substr(4));
  }
  const std::optional<std::string> meant = likely_meant(topic, topics);
  throw Error(fmt::format("There is no command or parameter \"{}\"", excerpt(topic)))
      .because(meant ? fmt::format("Did you mean \"{}\"?", *meant) : "")
      .to_fix("see the commands with: help");
}

void run(Session& session, const Arguments& arguments) {
  const std::string topic = arguments.text_or("TOPIC", "");
  const ParameterEntry* parameter = find_parameter(topic);
  session.console.print(topic.empty() ? overview(session.registry)
                        : parameter != nullptr
                            ? explain_parameter(*parameter, session.model->ledger)
                            : about(session.registry, topic));
}

}  // namespace

Command help() {
  return {.words = "help",
          .summary = "Explain a command or a parameter",
          .stage = "HELP",
          .options = {{"TOPIC", Takes::rest, "COMMAND|PARAMETER",
                       "with none, lists the commands; any other word is searched for"}},
          .example = "help define mesh",
          .action = run};
}

}  // namespace femish::commands
