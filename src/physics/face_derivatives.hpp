#pragma once

#include <functional>

#include "physics/dofs.hpp"
#include "physics/problem.hpp"

namespace femish {

using SetDof = std::function<void(Index dof, double value)>;

/// Fixing the values at a Hermite side's nodes does not fix the side: its derivatives along the
/// side must be fixed too. Sets those of every side whose nodes the condition all holds. An inner
/// side that only spans a thin body, from one fixed surface to another, is left free.
void set_face_derivatives(const Mesh& mesh, const Problem& problem, const Dofs& dofs,
                          const NodeCondition& condition, double time, const SetDof& set);

/// Sets every derivative at the condition's nodes.
void set_all_derivatives(const Mesh& mesh, const Problem& problem, const Dofs& dofs,
                         const NodeCondition& condition, double time, const SetDof& set);

}  // namespace femish
