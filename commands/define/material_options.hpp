#pragma once

#include "physics/problem.hpp"
#include "shell/arguments.hpp"

namespace femish::commands {

/// One for each property of a linear problem's material.
std::vector<Option> material_options();

/// Gives the problem the values that those options name, in the `elements` of the command.
void assign_material(const Mesh& mesh, const Arguments& arguments, Problem& problem);

}  // namespace femish::commands
