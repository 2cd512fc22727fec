#pragma once

#include "model/finite_elasticity/finite_elasticity.hpp"
#include "physics/finite_elasticity/equilibrium.hpp"

namespace femish {

/// The options of `fem solve`.
struct LoadSteps {
  /// Added to the load factor at each step. Without it, conditions from an .ipinit get 1, and those
  /// from commands are brought to their full values by the last step.
  std::optional<double> increment;

  int count = 1;  ///< 0 iterates without adding load
  std::optional<int> most_iterations;
  std::optional<double> tolerance;
  bool resets_gravity = false;
};

struct StepReports {
  /// With the load factor that the step aims at, unless the problem is from files.
  std::function<void(int step, std::optional<double> load_factor)> started;
  std::function<void(const finite::Progress&)> progressed;
  std::function<void(const finite::StepResult&)> ended;
  Warn warn;
};

/// Solves the chosen problem. A step that fails is only a warning if the equation is from an
/// .ipequa. After any error, or Ctrl-C, the model keeps the steps that came before.
void take_load_steps(Model& model, const LoadSteps& steps, const StepReports& reports);

}  // namespace femish
