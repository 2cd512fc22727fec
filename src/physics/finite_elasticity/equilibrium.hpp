#pragma once

#include <functional>

#include "fem/solving/linear_solver.hpp"
#include "physics/finite_elasticity/body_constraints.hpp"
#include "physics/finite_elasticity/convergence.hpp"
#include "physics/finite_elasticity/tangent_matrix.hpp"
#include "solvers/newton.hpp"

namespace femish::finite {

/// Where a load step stands: before an attempt's first update, and after each.
struct Progress {
  int iteration = 0;        ///< of the attempt
  double goal = 1;          ///< the fraction of the step that the attempt is for
  int attempt = 0;          ///< from 1
  bool is_salvage = false;  ///< the step has failed, and this only lowers the residual
  double damping = 1;
  double increment_sum = 0;
  double free_residual = 0;
  double fixed_residual = 0;
  double ratio = 0;
};

struct StepResult {
  NewtonOutcome outcome = NewtonOutcome::converged;
  State state;  ///< under the whole load; after a failure, the iterate nearest to equilibrium
  bool is_unstable = false;  ///< if the settings ask
  int iterations = 0;
  double ratio = 0;
  double reached = 0;  ///< the fraction of the step for which equilibrium was found
  double greatest_volume_ratio = 0;
  std::vector<Index> inverted;  ///< elements, in that state or in the last that was refused
};

/// Takes a body from one set of loads and prescribed values to another.
class Equilibrium {
 public:
  Equilibrium(const Body& body, const VersionMapping* mapping,
              const std::vector<bool>& is_prescribed);

  const StressTerm& stress_term() const { return stress_term_; }
  const CompressedRowMatrix& tangent() const { return tangent_.matrix(); }

  /// Of `target`'s values only the prescribed ones may differ from those of `start`.
  StepResult step(const State& start, const State& target, const NewtonSettings& settings,
                  const std::function<void(const Progress&)>& report);

 private:
  class Step;

  Body body_;
  Constraints constraints_;
  MovementNorm movement_norm_;
  StressTerm stress_term_;
  TangentMatrix tangent_;
  LinearSolver solver_;
  Newton newton_;
  bool relaxes_constraint_ = false;
};

}  // namespace femish::finite
