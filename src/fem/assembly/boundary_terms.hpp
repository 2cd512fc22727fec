#pragma once

#include "fem/problem/equation.hpp"

namespace femish {

/// The conditions that are not fixed values: a term for the loads at nodes, and one for each law
/// that is on any face. They refer to the problem.
std::vector<Term> boundary_terms(const Discretisation& on);

}  // namespace femish
