#pragma once

#include "shell/session.hpp"

namespace femish::commands {

/// `fem solve`, for finite elasticity.
void solve_by_load_steps(Session& session, const Arguments& arguments);

}  // namespace femish::commands
