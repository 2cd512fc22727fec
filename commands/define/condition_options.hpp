#pragma once

#include "physics/problem.hpp"
#include "shell/arguments.hpp"

namespace femish::commands {

/// Adds the conditions of a `fem define initial;c`. Returns whether any is a load.
bool add_conditions(const Mesh& mesh, const Arguments& arguments, Problem& problem);

}  // namespace femish::commands
