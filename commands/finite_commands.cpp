#include "commands/commands.hpp"

namespace femish::commands {

Command define_mapping();

std::vector<Command> finite_commands() { return {define_mapping()}; }

}  // namespace femish::commands
