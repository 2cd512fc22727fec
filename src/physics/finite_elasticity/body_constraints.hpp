#pragma once

#include "fem/dofs/version_ties.hpp"
#include "physics/finite_elasticity/patch.hpp"

namespace femish::finite {

/// Fixes the prescribed dofs, ties versions, and holds any dof that no element uses. The unknowns
/// of the coordinates come first.
Constraints body_constraints(const Body& body, const VersionMapping* mapping,
                             const std::vector<bool>& is_prescribed);

/// The root mean square of the movement in an update, as a fraction of the body's size.
class MovementNorm {
 public:
  MovementNorm(const Body& body, const Constraints& constraints);

  double operator()(std::span<const double> update) const;

 private:
  std::vector<double> weights_;  ///< by unknown; 0 for a pressure
};

}  // namespace femish::finite
