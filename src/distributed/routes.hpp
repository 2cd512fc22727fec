#pragma once

#include "distributed/job.hpp"

namespace femish::distributed {

/// The serial commands, and those that only femish-mpi has.
std::vector<Command> all_commands();

/// What every rank must do for the request; null if the first does it alone, by the serial action.
/// Throws if it is not distributed.
Action route(const Job& job, const Request& request);

}  // namespace femish::distributed
