#include "commands/commands.hpp"

namespace femish::commands {

std::vector<Command> fitting_commands() { return {}; }

}  // namespace femish::commands
