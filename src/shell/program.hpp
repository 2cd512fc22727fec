#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "shell/command.hpp"

namespace femish {

/// The whole program: flags, then any script, then the prompt or piped lines.
/// Returns the exit status.
int run_program(const std::vector<std::string>& arguments, std::string_view version,
                std::vector<Command> commands);

/// Dies of SIGINT if Ctrl-C ended the run, since only then does a calling shell leave its loop.
void pass_on_interrupt();

}  // namespace femish
