#pragma once

#include <vector>

#include "shell/arguments.hpp"
#include "shell/session.hpp"

namespace femish::commands {

/// Every `Command name() {` under commands/, which the build gathers.
const std::vector<Command>& declared_commands();

/// The same in the order that help shows them: by verb, then by name.
std::vector<Command> all();

}  // namespace femish::commands
