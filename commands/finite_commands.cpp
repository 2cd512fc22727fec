#include "commands/commands.hpp"

namespace femish::commands {

Command define_mapping();
Command define_active();
Command merge_coincident_nodes();
Command update_pressure();
Command list_cavity();
Command export_gauss();

std::vector<Command> finite_commands() {
  return {define_mapping(),  define_active(), merge_coincident_nodes(),
          update_pressure(), list_cavity(),   export_gauss()};
}

}  // namespace femish::commands
