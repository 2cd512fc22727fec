#pragma once

#include "shell/session.hpp"

namespace femish::commands {

// The forms of `fem define mesh` that CMISS has.

/// Every mode but ;c.
void exchange_mesh_file(Session& session, const Arguments& arguments);

/// ;c regular, which stands for the answers to mesh type 1.
void define_regular_block(Session& session, const Arguments& arguments);

}  // namespace femish::commands
