#pragma once

#include "model/analysis.hpp"

namespace femish {

/// What `fem solve` says of time, in place of the settings.
struct TimeSpan {
  std::optional<double> from;
  std::optional<double> to;
  std::optional<double> duration;
  std::optional<double> step;
  bool restarts = false;  ///< from the present solution, and not the initial conditions
};

/// Hears of the first state as step 0, and then of each step.
using StepObserver = std::function<void(Offset step, const TransientState& state)>;

/// The solution at the end of the span, which the caller commits.
Solution solve_in_time(Model& model, const TimeSpan& span, const StepObserver& observe,
                       const Warn& warn);

}  // namespace femish
