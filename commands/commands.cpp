#include "commands/commands.hpp"

namespace femish::commands {

// Each is declared in full in a file of its own: `define_mesh` in define/mesh.cpp.
Command define_parameters();
Command define_regions();
Command define_coordinates();
Command define_bases();
Command define_nodes();
Command define_elements();
Command define_fibres();
Command define_field();
Command define_lines();
Command define_mesh();
Command define_equations();
Command define_mapping();
Command define_materials();
Command define_initial();
Command define_active();
Command define_solve();
Command define_data();
Command define_xi();
Command define_fit();
Command cancel_initial();
Command cancel_data();
Command change_nodes();
Command change_data();
Command merge_coincident_nodes();
Command group_nodes();
Command group_elements();
Command group_faces();
Command refine();
Command update_scale_factors();
Command update_nodes();
Command update_geometry();
Command update_field();
Command update_solution();
Command update_pressure();
Command update_xi();
Command renumber();
Command renumber_mesh();
Command assemble();
Command solve();
Command fit();
Command reallocate();
Command list_parameters();
Command list_mesh();
Command list_nodes();
Command list_elements();
Command list_faces();
Command list_lines();
Command list_bases();
Command list_groups();
Command list_regions();
Command list_coordinates();
Command list_equations();
Command list_materials();
Command list_initial();
Command list_solution();
Command list_solve();
Command list_matrix();
Command list_stripes();
Command list_stress();
Command list_strain();
Command list_modal();
Command list_cavity();
Command list_data();
Command list_xi();
Command list_fit();
Command list_timing();
Command evaluate_solution();
Command evaluate_integral();
Command evaluate_error();
Command evaluate_reactions();
Command draw_mesh();
Command draw_solution();
Command draw_matrix();
Command export_nodes();
Command export_elements();
Command export_data();
Command export_gauss();
Command export_vtk();
Command export_matrix();
Command import_matrix();
Command import_mesh();
Command import_data();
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

namespace {

// cm takes a few commands with or without `fem`.
Command also_as(std::string_view words, std::string_view example, Command command) {
  command.words = words;
  command.example = example;
  return command;
}

}  // namespace

std::vector<Command> all() {
  // clang-format off
  return {
      define_parameters(),
      define_regions(),
      define_coordinates(),
      define_bases(),
      define_nodes(),
      define_elements(),
      define_fibres(),
      define_field(),
      define_lines(),
      define_mesh(),
      define_equations(),
      define_mapping(),
      define_materials(),
      define_initial(),
      define_active(),
      define_solve(),
      define_data(),
      define_xi(),
      define_fit(),
      cancel_initial(),
      cancel_data(),
      change_nodes(),
      change_data(),
      merge_coincident_nodes(),
      group_nodes(),
      group_elements(),
      group_faces(),
      refine(),
      update_scale_factors(),
      update_nodes(),
      update_geometry(),
      update_field(),
      update_solution(),
      update_pressure(),
      update_xi(),
      renumber(),
      renumber_mesh(),
      assemble(),
      solve(),
      fit(),
      reallocate(),
      list_parameters(),
      list_mesh(),
      list_nodes(),
      list_elements(),
      list_faces(),
      list_lines(),
      list_bases(),
      list_groups(),
      list_regions(),
      list_coordinates(),
      list_equations(),
      list_materials(),
      list_initial(),
      list_solution(),
      list_solve(),
      list_matrix(),
      list_stripes(),
      list_stress(),
      list_strain(),
      list_modal(),
      list_cavity(),
      list_data(),
      list_xi(),
      list_fit(),
      list_timing(),
      evaluate_solution(),
      evaluate_integral(),
      evaluate_error(),
      evaluate_reactions(),
      draw_mesh(),
      draw_solution(),
      draw_matrix(),
      export_nodes(),
      export_elements(),
      export_data(),
      export_gauss(),
      export_vtk(),
      export_matrix(),
      import_matrix(),
      import_mesh(),
      import_data(),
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
  // clang-format on
}

}  // namespace femish::commands
