#include "commands/commands.hpp"

namespace femish::commands {

Command cancel_data();
Command change_data();
Command define_data();
Command define_fit();
Command define_xi();
Command export_data();
Command fit();
Command import_data();
Command list_data();
Command list_fit();
Command list_xi();
Command update_solution();
Command update_xi();

std::vector<Command> fitting_commands() {
  return {define_data(), import_data(),     change_data(), cancel_data(), define_xi(),
          update_xi(),   update_solution(), define_fit(),  fit(),         list_data(),
          list_xi(),     list_fit(),        export_data()};
}

}  // namespace femish::commands
