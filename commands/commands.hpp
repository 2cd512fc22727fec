#pragma once

#include <vector>

#include "shell/arguments.hpp"
#include "shell/session.hpp"

namespace femish::commands {

/// In the order that help shows them.
std::vector<Command> all();

}  // namespace femish::commands
