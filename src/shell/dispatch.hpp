#pragma once

#include <string_view>

#include "shell/session.hpp"

namespace femish {

/// Runs one command, which holds no Perl. Throws an Error that carries the call trace.
void dispatch(Session& session, std::string_view command);

}  // namespace femish
