#pragma once

#include "fem/problem/problem.hpp"
#include "physics/finite_elasticity/patch.hpp"
#include "physics/finite_elasticity/state.hpp"

namespace femish::finite {

/// Adds what commands have given as formulas of the undeformed position: displacements, pressures,
/// and the forces, tractions and body force, which keep their size and direction.
void add_formula_conditions(const Body& body, const Problem& problem, Conditions& conditions);

}  // namespace femish::finite
