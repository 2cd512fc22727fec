#pragma once

#include "shell/session.hpp"

namespace femish::commands {

/// `fem define solve` on linear problems, in every mode but ;c.
void exchange_solve_file(Session& session, const Arguments& arguments);

}  // namespace femish::commands
