#pragma once

#include <functional>
#include <optional>

#include "physics/constraints.hpp"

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

struct TransientState {
  double time = 0;
  Array<double> values;

  /// The last step's equation holds `lag` before its end, where u = values - lag * rates.
  Array<double> rates;
  double lag = 0;
  double last_step = 0;
};

struct StepCounts {
  Offset taken = 0;
  Offset rejected = 0;
  int factorisations = 0;
  double next_step = 0;  ///< for a restart
};

/// Solves for a load, with a matrix that it has been prepared for.
using PreparedSolver = std::function<std::vector<double>(std::span<const double>)>;
using PrepareSolver = std::function<PreparedSolver(CompressedRowMatrix)>;

/// Advances M du/dt + K u = f to the final time, by the theta method:
///
///     (M / dt + theta K1) du = theta (f1 - K1 u0) + (1 - theta) (f0 - K0 u0)
///
/// Only what varies in time is assembled again. The last step is shortened to land on the end.
StepCounts advance(const Mesh& mesh, const Problem& problem, const Dofs& dofs,
                   const TimeStepping& stepping, const PrepareSolver& prepare,
                   TransientState& state,
                   const std::function<void(const TransientState&)>& after_step);

}  // namespace femish
