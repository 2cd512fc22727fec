#pragma once

#include <functional>
#include <span>

#include "core/index.hpp"

// For the length of a call, METIS takes SIGTERM for its own error exit, and it cannot be told to
// stop. Each of these takes a function that calls it, and returns its status.

namespace femish {

/// Passes on a SIGTERM that METIS has caught, and puts back the handlers as they were.
int call_metis(const std::function<int()>& call);

/// For a long call: it is made in a child process, which Ctrl-C kills. It must write its answer to
/// the span that it is given, and that is copied to `answer`.
int call_metis_apart(const std::function<int(std::span<Index>)>& call, std::span<Index> answer);

}  // namespace femish
