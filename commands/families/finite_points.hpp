#pragma once

#include "shell/session.hpp"

namespace femish::commands {

/// Those of `fem list stress` or `fem list strain` that only finite elasticity has.
std::vector<Option> finite_point_options(bool is_strain);

void list_finite_points(Session& session, const Arguments& arguments, bool is_strain);

}  // namespace femish::commands
