#include "commands/commands.hpp"

namespace femish::commands {

std::vector<Command> picture_commands() { return {}; }

}  // namespace femish::commands
