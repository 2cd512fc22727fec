#pragma once

#include "core/error.hpp"
#include "model/analysis.hpp"
#include "physics/assembly.hpp"

namespace femish {

/// Solves a static problem, or an imported matrix, by the settings in force, and keeps the solution
/// only if it is sound.
void solve(Model& model, const Warn& warn);

/// A* and b*: the equations of the substructure's unknowns, by ascending node number, once all the
/// others are eliminated. Nothing need be fixed.
LinearSystem condense(Model& model, const Warn& warn);

}  // namespace femish
