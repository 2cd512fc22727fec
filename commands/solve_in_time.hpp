#pragma once

#include "shell/session.hpp"

namespace femish::commands {

/// `fem solve` on a transient problem: the steps, their listing and the history file.
void step_through_time(Session& session, const Arguments& arguments);

}  // namespace femish::commands
