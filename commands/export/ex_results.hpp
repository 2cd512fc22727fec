#pragma once

#include "model/results/result_mesh.hpp"
#include "shell/session.hpp"

namespace femish::commands {

/// `options`, followed by those that choose results in place of the geometry.
std::vector<Option> with_result_options(std::vector<Option> options);

/// What those choose; nothing without `field`.
std::optional<ResultMesh> chosen_results(Session& session, const Arguments& arguments);

}  // namespace femish::commands
