#pragma once

#include "core/error.hpp"
#include "model/model.hpp"

namespace femish {

/// Solves a static problem, or an imported matrix, by the settings in force, and keeps the solution
/// only if it is sound.
void solve(Model& model, const Warn& warn);

}  // namespace femish
