#pragma once

#include "physics/problem.hpp"
#include "shell/arguments.hpp"

namespace femish::commands {

/// One for each property of a linear problem's material.
std::vector<Option> material_options();

/// The option's one value, or its list. They may name the mesh's field variables.
std::vector<Expression> material_values(const Mesh& mesh, const Arguments& arguments,
                                        std::string_view option, bool is_list);

/// Gives the problem the values that those options name, in the `elements` of the command.
void assign_material(const Mesh& mesh, const Arguments& arguments, Problem& problem);

}  // namespace femish::commands
