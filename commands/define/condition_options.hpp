#pragma once

#include "fem/problem/problem.hpp"
#include "shell/arguments.hpp"

namespace femish::commands {

/// Those of a `fem define initial;c`.
Conditions conditions_from(const Mesh& mesh, const Arguments& arguments, const Problem& problem);

}  // namespace femish::commands
