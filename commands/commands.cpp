#include "commands/commands.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace femish::commands {
namespace {

// Verbs in the order in which a script tends to use them; `*` stands for any other.
constexpr std::string_view verb_order =
    "define cancel change merge group refine update renumber assemble solve fit reallocate list "
    "evaluate draw export import write read * set help document quit";

using Place = std::tuple<std::ptrdiff_t, std::string, bool>;

Place place_in_help(const Command& command) {
  static const std::vector<std::string_view> verbs = split(verb_order);
  std::string name = command.name();
  const bool has_fem = name.starts_with("fem ");
  if (has_fem) name.erase(0, name.find(' ') + 1);
  auto verb = std::ranges::find(verbs, split(name).front());
  if (verb == verbs.end()) verb = std::ranges::find(verbs, "*");
  return {verb - verbs.begin(), name, has_fem};
}

}  // namespace

std::vector<Command> all() {
  std::multimap<Place, const Command*> by_place;
  for (const Command& command : declared_commands())
    by_place.emplace(place_in_help(command), &command);
  std::vector<Command> commands;
  for (const auto& [place, command] : by_place) commands.push_back(*command);
  return commands;
}

}  // namespace femish::commands
