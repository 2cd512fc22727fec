#pragma once

#include <optional>

#include "core/array.hpp"
#include "core/index.hpp"

namespace femish {

struct TimeStepping {
  double theta = 2.0 / 3;  ///< 1 is backward Euler, and 1/2 Crank-Nicolson
  double initial_time = 0;
  std::optional<double> final_time;
  /// The first, under error control; by default a hundredth of the run.
  std::optional<double> step;
  /// Of each step's error, relative to the largest value so far. Without it steps are fixed.
  std::optional<double> tolerance;
};

/// Each throws unless the value is sound.
double checked_step(double step);
double checked_theta(double theta);

struct StepCounts {
  Offset taken = 0;
  Offset rejected = 0;
  int factorisations = 0;
  double next_step = 0;       ///< for a restart
  bool has_diverged = false;  ///< so that the steps which were taken are worthless
};

struct TransientState {
  double time = 0;
  Array<double> values;
  /// The last step's equation holds `lag` before its end, where u = values - lag * rates.
  Array<double> rates;
  double lag = 0;
  double last_step = 0;
};

}  // namespace femish
