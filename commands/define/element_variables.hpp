#pragma once

#include "shell/session.hpp"

namespace femish::commands {

/// The `fibre` and `field` forms of `fem define elements`.
void define_element_variables(Session& session, const Arguments& arguments, Variable::Kind kind);

}  // namespace femish::commands
