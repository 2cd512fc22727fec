#pragma once

#include <optional>

#include "core/error.hpp"
#include "physics/constraints.hpp"

namespace femish {

/// The error for a static problem whose conditions leave a constant free, or a rigid motion, in the
/// whole region or in a connected piece of it; or that leave a hinge free. Nothing if all is held.
std::optional<Error> looseness(const Mesh& mesh, const Problem& problem, const Dofs& dofs,
                               const Constraints& constraints);

}  // namespace femish
