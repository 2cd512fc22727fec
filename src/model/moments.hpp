#pragma once

#include <span>

#include "model/model.hpp"

namespace femish {

/// The moment about a point of the reactions at some nodes of the chosen elastic problem: the sum
/// of x cross R, with x deformed in finite elasticity. That is their work in a rigid rotation, so
/// Hermite derivatives take part. `reactions` are by dof.
Point reaction_moment(const Model& model, std::span<const double> reactions,
                      std::span<const Index> nodes, const Point& centre);

}  // namespace femish
