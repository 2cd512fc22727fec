#pragma once

#include <vector>

#include "basis/basis.hpp"

namespace femish {

struct QuadraturePoint {
  Xi xi;
  double weight;
};

using Quadrature = std::vector<QuadraturePoint>;

/// Gauss-Legendre points, ascending with xi1 fastest. A triangle has the 1, 3, 4 or 7-point rule,
/// exact to degree 1, 2, 3 or 5.
Quadrature gauss_rule(const Basis& basis);

/// The trapezoidal rule, whose points are the nodes of a multilinear basis.
Quadrature corner_rule(const Basis& basis);

}  // namespace femish
