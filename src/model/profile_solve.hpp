#pragma once

#include "model/analysis.hpp"

namespace femish {

/// Solves GKK u = GRR with the profile solver, by way of the substructure if there is one.
std::vector<double> solve_within_profile(const Model& model, const Constraints& constraints,
                                         Solution& record);

/// A* and b*: the equations of the substructure's unknowns, by ascending node number, once all the
/// others are eliminated. Nothing need be fixed.
LinearSystem condense(Model& model, const Warn& warn);

}  // namespace femish
