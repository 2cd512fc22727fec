#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "shell/session.hpp"

namespace femish {

/// The characters after which Tab starts a new word.
inline constexpr const char* completion_breaks = " \t;=,{";

/// The ways to finish the last word of `line`: verbs, nouns, modes, options and their choices,
/// group names, and files with the command's extension. A directory ends in /.
std::vector<std::string> completions(const Session& session, std::string_view line);

}  // namespace femish
