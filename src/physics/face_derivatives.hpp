#pragma once

#include <functional>

#include "physics/dofs.hpp"
#include "physics/problem.hpp"

namespace femish {

/// Fixing the values at a Hermite side's nodes does not fix the side: its derivatives along the
/// side must be fixed too. Calls `fix(dof, value)` for those of every side whose nodes the
/// condition all holds. An inner side that only spans a thin body, from one fixed surface to
/// another, is left free.
void fix_face_derivatives(const Mesh& mesh, const Dofs& dofs, const FixedValue& condition,
                          const std::function<void(Index, double)>& fix);

}  // namespace femish
