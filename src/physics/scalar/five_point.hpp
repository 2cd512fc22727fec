#pragma once

#include "fem/problem/equation.hpp"

namespace femish {

/// Poisson's equation by finite differences on multilinear cells: five points in 2-D, three in 1-D
/// and seven in 3-D. This is the weak form under the trapezoidal rule, less the terms between
/// different xi directions, which vanish where grid lines meet at right angles.
Kernel five_point_kernel(const Discretisation& on);

/// Whether grid lines meet at right angles throughout, to within a degree or so.
bool is_orthogonal(const Mesh& mesh);

inline constexpr std::string_view five_point_needs_right_angles =
    "The grid lines do not meet at right angles, so five_point will not converge to the solution";

}  // namespace femish
