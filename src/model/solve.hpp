#pragma once

#include "core/error.hpp"
#include "model/model.hpp"
#include "physics/assembly.hpp"

namespace femish {

/// Solves by the settings in force, and keeps the solution only if it is sound.
void solve(Model& model, const Warn& warn);

/// A* and b*: the equations of the substructure's unknowns, by ascending node number, once all the
/// others are eliminated. Nothing need be fixed.
LinearSystem condense(Model& model, const Warn& warn);

/// The solution at each node; NaN at a node outside every element.
std::vector<double> nodal_solution(const Model& model);

}  // namespace femish
