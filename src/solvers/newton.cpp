#include "solvers/newton.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/interrupt.hpp"

namespace femish {
namespace {

constexpr double least_step = 1.0 / 1024;
constexpr int most_halvings = 3;
constexpr int most_damped_updates = 4;
constexpr int quick = 4;  // iterations
constexpr int ample = 8;

// Below this, rounding may hide whether an update helps.
constexpr double small_update = 1e-7;

// A state on the way need only be a good start for the next.
constexpr double waypoint_reduction = 1e-2;

// Whole updates may grow for a while, but must then halve within every three.
bool is_straying(std::span<const double> sizes) {
  const double last = sizes.back();
  if (last < small_update) return false;
  return !(last <= 4 * sizes.front()) || (sizes.size() > 3 && last > sizes.last(4).front() / 2);
}

}  // namespace

NewtonOutcome Newton::follow(NonlinearProblem& problem, int most_iterations) {
  double reached = 0;
  searches_lines_ = false;
  for (double step = 1;;) {
    const double goal = std::min(1.0, reached + step);
    const NewtonOutcome outcome = attempt(problem, goal, most_iterations);
    if (outcome == NewtonOutcome::converged) {
      problem.keep_state();
      if (goal == 1) return outcome;
      reached = goal;
      if (iterations_ <= quick) step *= 2;
      continue;
    }
    const bool may_help = outcome == NewtonOutcome::diverged ||
                          (outcome == NewtonOutcome::singular && iterations_ > 0) ||
                          (outcome == NewtonOutcome::out_of_iterations && most_iterations >= ample);
    if (std::exchange(searches_lines_, true)) step = (goal - reached) / 2;
    if (!may_help || step < least_step) return outcome;
  }
}

bool Newton::descend(NonlinearProblem& problem, int most_iterations) {
  for (iterations_ = 1; iterations_ <= most_iterations; ++iterations_) {
    const auto linear = problem.linearise();
    if (!linear) return false;
    const std::vector<double> update = problem.solve(linear->residual);
    const double before = problem.size_of_residual();
    double damping = 1;
    std::optional<std::vector<double>> residual;
    while (!(residual = problem.try_update(update, damping)) ||
           problem.size_of_residual() >= before) {
      damping /= 2;
      if (damping < least_step) return false;
    }
    if (problem.accept_update(update, damping) == NewtonOutcome::converged && damping == 1 &&
        has_settled(problem, *residual, problem.size_of_update(update)))
      return true;
  }
  return false;
}

NewtonOutcome Newton::attempt(NonlinearProblem& problem, double goal, int most_iterations) {
  iterations_ = 0;
  if (problem.aim_at(goal)) {
    const auto linear = problem.linearise();
    if (!linear || problem.is_negligible(problem.solve(linear->residual)))
      return NewtonOutcome::converged;
  }
  return iterate(problem, most_iterations, goal == 1);
}

NewtonOutcome Newton::iterate(NonlinearProblem& problem, int most_iterations, bool is_last) {
  std::vector<double> sizes;
  int damped_count = 0;
  while (iterations_ < most_iterations) {
    check_interrupt();
    const auto linear = problem.linearise();
    if (!linear) {
      if (iterations_ == 0 && problem.regularise()) continue;
      return NewtonOutcome::singular;
    }
    const std::vector<double> update = problem.solve(linear->residual);
    sizes.push_back(problem.size_of_update(update));
    if (!searches_lines_ && iterations_ >= patience_ && is_straying(sizes))
      return NewtonOutcome::diverged;
    const std::optional<Trial> trial =
        search_line(problem, update, linear->moves_constraints || !searches_lines_);
    if (!trial) return NewtonOutcome::diverged;
    ++iterations_;
    std::optional<NewtonOutcome> outcome = problem.accept_update(update, trial->damping);
    if (outcome && outcome != NewtonOutcome::diverged &&
        !has_settled(problem, trial->residual, sizes.back()))
      outcome.reset();
    if (outcome && (is_last || outcome != NewtonOutcome::stalled)) return *outcome;
    if (trial->damping < 1 && ++damped_count > most_damped_updates) return NewtonOutcome::diverged;
    if (!is_last && (outcome || sizes.back() < waypoint_reduction * std::ranges::max(sizes)))
      return NewtonOutcome::converged;
  }
  if (sizes.size() < quick) return NewtonOutcome::out_of_iterations;
  if (is_straying(sizes)) return NewtonOutcome::diverged;
  const bool has_stalled =
      is_last && sizes.back() < small_update && sizes.back() > sizes.rbegin()[1] / 10;
  return has_stalled ? NewtonOutcome::stalled : NewtonOutcome::out_of_iterations;
}

// Deuflhard's test: the update that the same factors would make next must be the smaller. Unlike
// the norm of the residual, it does not depend on how the equations are scaled.
std::optional<Newton::Trial> Newton::search_line(NonlinearProblem& problem,
                                                 std::span<const double> update,
                                                 bool must_be_whole) {
  const double size = problem.size_of_update(update);
  for (int halvings = 0; halvings <= (must_be_whole ? 0 : most_halvings); ++halvings) {
    const double damping = 1.0 / (1 << halvings);
    std::optional<std::vector<double>> residual = problem.try_update(update, damping);
    if (residual && (must_be_whole || size < small_update ||
                     problem.size_of_update(problem.solve(*residual)) < size)) {
      return Trial{damping, std::move(*residual)};
    }
  }
  return std::nullopt;
}

// Small updates that have stopped shrinking are rounding error.
bool Newton::has_settled(NonlinearProblem& problem, std::span<const double> residual,
                         double last_size) const {
  const std::vector<double> next = problem.solve(residual);
  const double size = problem.size_of_update(next);
  return problem.is_negligible(next) || (size < small_update && size > last_size / 4);
}

}  // namespace femish
