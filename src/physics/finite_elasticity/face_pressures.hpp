#pragma once

#include "physics/finite_elasticity/patch.hpp"
#include "physics/finite_elasticity/state.hpp"

namespace femish::finite {

/// The pressures that auxiliary parameters put on xi3 faces, where `values` are by dof. As in cm, a
/// parameter acts only if it is prescribed and its face is an exterior one.
std::map<ElementSide, std::vector<double>> xi3_face_pressures(const Body& body,
                                                              const Conditions& conditions,
                                                              std::span<const double> values);

}  // namespace femish::finite
