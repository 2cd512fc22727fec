#pragma once

#include "fem/problem/equation.hpp"

namespace femish {

// The moment of reactions is the sum of x cross R. That is their work in a rigid rotation, so
// Hermite derivatives take part.

/// Throws unless the problem's reactions have one.
void require_moments(const Mesh& mesh, const Problem& problem);

/// Of a force on one stored number.
Point moment_of(double force, const NodalParameter& on, const Nodes& nodes, const Point& centre);

}  // namespace femish
