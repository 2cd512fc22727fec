#pragma once

#include "fem/problem/problem.hpp"
#include "shell/arguments.hpp"

namespace femish::commands {

/// One for each property that any equation offers.
std::vector<Option> material_options();

/// The option's one value, or its list. They may name the mesh's field variables.
std::vector<Expression> material_values(const Mesh& mesh, const Arguments& arguments,
                                        std::string_view option, bool is_list);

/// Readies the values that those options name, for the `elements` of the command.
MaterialEdit material_edit(const Mesh& mesh, const Arguments& arguments, Problem& problem);

}  // namespace femish::commands
