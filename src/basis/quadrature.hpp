#pragma once

#include <vector>

#include "basis/sides.hpp"

namespace femish {

struct QuadraturePoint {
  Xi xi;
  double weight;
};

using Quadrature = std::vector<QuadraturePoint>;

/// Gauss-Legendre points, ascending with xi1 fastest. A triangle has the 1, 3, 4 or 7-point rule,
/// exact to degree 1, 2, 3 or 5; a tetrahedron the 1, 4 or 14-point rule, exact to degree 1, 2
/// or 5.
Quadrature gauss_rule(const Basis& basis);

bool has_simplex_rule(int dimension, int point_count);

/// A rule over a side, as accurate as the element's own, with its points in the element's xi.
Quadrature side_rule(const Basis& basis, const Side& side);

/// The trapezoidal rule, whose points are the nodes of a multilinear basis.
Quadrature corner_rule(const Basis& basis);

}  // namespace femish
