#pragma once

#include <string>
#include <vector>

#include "shell/session.hpp"

namespace femish {

// `femish --size job.com` runs a script with growing capacities, and records what it asked for.

/// Keeps a script from fixing the capacities again.
void disarm_capacity_command(std::vector<Command>& commands);

/// Writes the least parameters that run the script, to the working directory, and says where.
void write_sizes(Session& session, const std::string& script);

}  // namespace femish
