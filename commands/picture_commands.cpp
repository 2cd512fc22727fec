#include "commands/commands.hpp"

namespace femish::commands {

Command draw_matrix();
Command draw_mesh();
Command draw_solution();

std::vector<Command> picture_commands() { return {draw_matrix(), draw_mesh(), draw_solution()}; }

}  // namespace femish::commands
