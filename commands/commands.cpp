#include "commands/commands.hpp"

namespace femish::commands {
namespace {

// cm takes a few commands with or without `fem`.
Command also_as(std::string_view words, std::string_view example, Command command) {
  command.words = words;
  command.example = example;
  return command;
}

}  // namespace

std::vector<Command> all() {
  return {
      define_parameters(),
      define_coordinates(),
      define_bases(),
      define_nodes(),
      define_elements(),
      define_mesh(),
      define_equations(),
      define_materials(),
      define_initial(),
      define_solve(),
      cancel_initial(),
      change_nodes(),
      group_nodes(),
      group_elements(),
      renumber(),
      renumber_mesh(),
      assemble(),
      solve(),
      reallocate(),
      list_parameters(),
      list_mesh(),
      list_nodes(),
      list_elements(),
      list_solution(),
      list_solve(),
      list_matrix(),
      list_stripes(),
      export_vtk(),
      export_matrix(),
      import_matrix(),
      write_matrix(),
      read_matrix(),
      read_commands(),
      also_as("fem read commands", "fem read commands;setup", read_commands()),
      set_capacity(),
      set_directory(),
      set_echo(),
      set_output(),
      set_num_threads(),
      help(),
      document(),
      quit(),
      also_as("fem quit", "fem quit", quit()),
  };
}

}  // namespace femish::commands
