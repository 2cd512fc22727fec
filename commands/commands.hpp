#pragma once

#include <vector>

#include "shell/arguments.hpp"
#include "shell/session.hpp"

namespace femish::commands {

/// In the order that help shows them.
std::vector<Command> all();

// Each is declared in full in a file of its own: `define_mesh` in define/mesh.cpp.
Command define_parameters();
Command define_coordinates();
Command define_bases();
Command define_nodes();
Command define_elements();
Command define_mesh();
Command define_equations();
Command define_materials();
Command define_initial();
Command define_solve();
Command cancel_initial();
Command change_nodes();
Command group_nodes();
Command group_elements();
Command renumber();
Command renumber_mesh();
Command assemble();
Command solve();
Command reallocate();
Command list_parameters();
Command list_mesh();
Command list_nodes();
Command list_elements();
Command list_solution();
Command list_solve();
Command list_matrix();
Command list_stripes();
Command export_vtk();
Command export_matrix();
Command import_matrix();
Command write_matrix();
Command read_matrix();
Command read_commands();
Command set_capacity();
Command set_directory();
Command set_echo();
Command set_output();
Command set_num_threads();
Command help();
Command document();
Command quit();

}  // namespace femish::commands
