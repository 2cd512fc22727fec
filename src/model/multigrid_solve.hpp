#pragma once

#include "core/error.hpp"
#include "model/model.hpp"

namespace femish {

/// Whether the chosen problem is assembled in blocks: it is large, in the default storage, and its
/// solution has the geometry's basis.
bool suits_blocks(const Model& model);

/// Whether the settings leave the choice to us, and multigrid should beat a direct solve.
bool prefers_multigrid(const Model& model);

/// Keeps the solution and returns true; or, if the iteration fails, says so and returns false.
bool solve_with_multigrid(Model& model, const Warn& warn);

}  // namespace femish
