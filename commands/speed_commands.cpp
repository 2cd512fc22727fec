#include "commands/commands.hpp"

namespace femish::commands {

std::vector<Command> speed_commands() { return {}; }

}  // namespace femish::commands
