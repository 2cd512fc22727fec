#include "solvers/newton.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "core/interrupt.hpp"

namespace femish {
namespace {

constexpr double least_step = 1.0 / 1024;
constexpr int most_halvings = 3;
constexpr int most_damped_updates = 4;
constexpr int quick = 4;  // iterations

// Below this, rounding may hide whether an update helps.
constexpr double small_update = 1e-7;

// A state on the way need only be a good start for the next.
constexpr double waypoint_reduction = 1e-2;

}  // namespace

NewtonOutcome Newton::follow(NonlinearProblem& problem, int most_iterations) {
  double reached = 0;
  for (double step = 1;;) {
    const double goal = std::min(1.0, reached + step);
    iterations_ = 0;
    const NewtonOutcome outcome = problem.aim_at(goal)
                                      ? NewtonOutcome::converged
                                      : iterate(problem, most_iterations, goal == 1);
    if (outcome == NewtonOutcome::converged) {
      problem.keep_state();
      if (goal == 1) return outcome;
      reached = goal;
      if (iterations_ <= quick) step *= 2;
      continue;
    }
    const bool may_help = outcome == NewtonOutcome::diverged ||
                          (outcome == NewtonOutcome::singular && iterations_ > 0) ||
                          (outcome == NewtonOutcome::out_of_iterations && most_iterations >= quick);
    step = (goal - reached) / 2;
    if (!may_help || step < least_step) return outcome;
  }
}

NewtonOutcome Newton::iterate(NonlinearProblem& problem, int most_iterations, bool is_last) {
  double largest = 0;
  double size = 1;
  int damped_count = 0;
  while (iterations_ < most_iterations) {
    check_interrupt();
    const NonlinearProblem::Linearisation linear = problem.linearise();
    if (!factorise(linear.tangent)) {
      if (problem.regularise()) continue;
      return NewtonOutcome::singular;
    }
    const std::vector<double> update = factors_->solve(linear.residual);
    const double damping = search_line(problem, update, linear.moves_constraints);
    if (damping == 0) return NewtonOutcome::diverged;
    ++iterations_;
    const std::optional<NewtonOutcome> outcome = problem.accept_update(update, damping);
    if (outcome && (is_last || outcome != NewtonOutcome::stalled)) return *outcome;
    if (damping < 1 && ++damped_count > most_damped_updates) return NewtonOutcome::diverged;

    size = problem.size_of_update(update);
    largest = std::max(largest, size);
    if (!is_last && (outcome || size < waypoint_reduction * largest))
      return NewtonOutcome::converged;
  }
  return size < small_update && is_last ? NewtonOutcome::stalled : NewtonOutcome::out_of_iterations;
}

bool Newton::factorise(const CompressedRowMatrix& tangent) {
  try {
    if (factors_) {
      factors_->refactorise(tangent);
    } else {
      factors_.emplace(tangent);
    }
    return true;
  } catch (const Error&) {
    check_interrupt();
    return false;
  }
}

// Deuflhard's test: the update that the same factors would make next must be the smaller. Unlike
// the norm of the residual, it does not depend on how the equations are scaled, and so it does not
// hold back a slender body that is turning.
double Newton::search_line(NonlinearProblem& problem, std::span<const double> update,
                           bool must_be_whole) {
  const double size = problem.size_of_update(update);
  for (int halvings = 0; halvings <= (must_be_whole ? 0 : most_halvings); ++halvings) {
    const double damping = 1.0 / (1 << halvings);
    const std::optional<std::vector<double>> residual = problem.try_update(update, damping);
    if (residual && (must_be_whole || size < small_update ||
                     problem.size_of_update(factors_->solve(*residual)) < size)) {
      return damping;
    }
  }
  return 0;
}

}  // namespace femish
