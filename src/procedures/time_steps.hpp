#pragma once

#include "fem/assembly/system.hpp"
#include "fem/solving/linear_solver.hpp"
#include "procedures/time_stepping.hpp"

namespace femish {

/// What a run of steps works with. It keeps the state, counts and record up to date, so that they
/// stand at the last step taken if it is stopped.
struct TransientRun {
  Discretisation on;  ///< at the start
  BlockMatrix pattern;
  Constraints& constraints;  ///< whose values follow the time
  const SolverSettings& settings;

  TransientState& state;
  StepCounts& counts;
  SolverRecord& record;

  std::function<void()> after_step;
  Warn warn;
  std::function<void()> check_elements;  ///< called once, unless all are plainly sound
};

/// Advances M du/dt + K u - f + N(u) = 0 to the final time, by the theta method. The last step is
/// shortened to land on the end.
void advance(TransientRun run, const TimeStepping& stepping);

/// Those at the time within its last step at which a state's equations hold.
BoundaryForces forces_in_step(const Discretisation& on, const Constraints& constraints,
                              const TransientState& state);

}  // namespace femish
