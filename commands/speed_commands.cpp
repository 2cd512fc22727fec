#include "commands/commands.hpp"

namespace femish::commands {

Command list_timing();

std::vector<Command> speed_commands() { return {list_timing()}; }

}  // namespace femish::commands
