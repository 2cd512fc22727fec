#pragma once

#include "basis/basis.hpp"
#include "core/point.hpp"

namespace femish {

/// A polynomial and its gradient at one point, built up as a product of linear factors.
struct ShapeFunction {
  double value = 1;
  Xi gradient{};

  /// Multiplies by constant + slope t, where t is a coordinate whose gradient is `direction`.
  void multiply(double constant, double slope, double t, const Xi& direction) {
    const double factor = constant + slope * t;
    gradient = factor * gradient + value * slope * direction;
    value *= factor;
  }

  /// Lagrange: 1 at step `own`, and 0 at the other steps below `end`.
  void vanish_at_steps(int own, int end, int steps, double t, const Xi& direction) {
    for (int step = 0; step < end; ++step) {
      if (step != own)
        multiply(1.0 * step / (step - own), 1.0 * steps / (own - step), t, direction);
    }
  }
};

}  // namespace femish
