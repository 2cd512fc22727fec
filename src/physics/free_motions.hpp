#pragma once

#include <optional>

#include "core/error.hpp"
#include "fem/dofs/constraints.hpp"
#include "fem/problem/equation.hpp"

namespace femish {

/// A node of each cell in which a term anchors the solution.
std::vector<Index> anchored_nodes(const Space& space, std::span<const Term> terms);

/// The error for a static problem whose conditions leave a constant free, or a rigid motion, in the
/// whole region or in a connected piece of it; or that leave a hinge free. Nothing if all is held,
/// by the constraints or by terms that anchor it.
std::optional<Error> free_motion(const Discretisation& on, const Constraints& constraints,
                                 std::span<const Term> terms);

}  // namespace femish
