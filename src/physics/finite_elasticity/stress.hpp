#pragma once

#include "physics/finite_elasticity/tensor.hpp"
#include "physics/laws/law.hpp"

namespace femish::finite {

/// What the stress at a point depends on, besides the strain.
struct MaterialPoint {
  Constants constants;
  double pressure = 0;  ///< cm's, which is minus half the hydrostatic pressure
  double tension = 0;   ///< active, for each unit of reference area, at a fibre stretch of 1
  double tension_slope = 0;
  double bulk_penalty = 0;
};

/// The second Piola-Kirchhoff stress in the material axes, with its exact derivatives.
struct StressResponse {
  Symmetric<double> stress{};
  Symmetric<Symmetric<double>> by_strain{};  ///< a shear moves both of its entries in E
  Symmetric<double> by_pressure{};
};

/// S = S_law(E) + 2 p C^-1 + T (1 + beta (lambda - 1)) / lambda f f^T. Initial stretches G turn C
/// into G C G everywhere but in that last divisor.
StressResponse stress_response(const Law& law, const MaterialPoint& point,
                               const Symmetric<double>& strain);

}  // namespace femish::finite
