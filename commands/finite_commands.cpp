#include "commands/commands.hpp"

namespace femish::commands {

std::vector<Command> finite_commands() { return {}; }

}  // namespace femish::commands
