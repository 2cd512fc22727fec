#include "procedures/increment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/pages.hpp"
#include "solvers/newton.hpp"

namespace femish {
namespace {

// From far above, an update takes only a quarter off a fourth power's root.
constexpr int most_iterations = 100;

double largest_of(std::span<const double> values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  return largest;
}

std::vector<double> state_after(const Increment& increment, std::span<const double> change) {
  std::vector<double> values(change.begin(), change.end());
  for (std::size_t dof = 0; dof < increment.start.size(); ++dof)
    values[dof] += increment.start[dof];
  return values;
}

// A x + weight N - b over the unknowns, adding weight dN/du to any tangent.
std::vector<double> imbalance(const Increment& increment, const Constraints& constraints,
                              std::span<const double> change, BlockMatrix* tangent = nullptr) {
  std::vector<double> sums(change.size());
  multiply(increment.matrix, change, sums);
  for (std::size_t dof = 0; dof < sums.size(); ++dof) sums[dof] = increment.load[dof] - sums[dof];
  increment.system.add_nonlinear({tangent, sums, state_after(increment, change), increment.weight});
  for (double& sum : sums) sum = -sum;
  return constraints.reduced(sums);
}

// Whatever is out of balance at the guess fades as s goes to 1.
class IncrementPath final : public NonlinearProblem {
 public:
  IncrementPath(const Increment& increment, const Constraints& constraints, LinearSolver& solver,
                std::span<double> change)
      : increment_(increment),
        constraints_(constraints),
        solver_(solver),
        change_(change),
        kept_(change.begin(), change.end()),
        first_imbalance_(imbalance(increment, constraints, change)) {}

  int iterations() const { return iterations_; }
  bool starts_in_balance() const { return largest_of(first_imbalance_) == 0; }

  bool aim_at(double s) override {
    goal_ = s;
    base_ = kept_;
    std::ranges::copy(kept_, change_.begin());
    return false;
  }

  void keep_state() override { kept_.assign(change_.begin(), change_.end()); }

  std::optional<Linearisation> linearise() override {
    tangent_ = increment_.matrix;
    std::vector<double> present = residual(&tangent_);
    if (!solver_.prepare(tangent_)) return std::nullopt;
    return Linearisation{std::move(present)};
  }

  std::vector<double> solve(std::span<const double> residual) override {
    return solver_.solve_reduced(residual);
  }

  std::optional<std::vector<double>> try_update(std::span<const double> update,
                                                double damping) override {
    constraints_.expand(update, change_);
    for (std::size_t dof = 0; dof < base_.size(); ++dof)
      change_[dof] = base_[dof] - damping * change_[dof];
    std::vector<double> present = residual();
    if (std::isfinite(std::accumulate(present.begin(), present.end(), 0.0))) return present;
    return std::nullopt;
  }

  // The residual's rows may have any scale, so it is left to the next update to judge.
  std::optional<NewtonOutcome> accept_update(std::span<const double>, double) override {
    ++iterations_;
    base_.assign(change_.begin(), change_.end());
    largest_ = largest_of(state_after(increment_, change_));
    scale_ = std::max(scale_, largest_);
    return NewtonOutcome::converged;
  }

  bool is_negligible(std::span<const double> update) const override {
    return largest_of(update) <= solver_.settings().tolerance.value_or(1e-10) * largest_;
  }

  // Against the largest state so far, so that updates are seen to shrink as the state does.
  double size_of_update(std::span<const double> update) const override {
    return largest_of(update) / std::max({scale_, largest_of(update), 1e-300});
  }

  double size_of_residual() const override { return largest_of(residual()); }

  bool regularise() override { return false; }

 private:
  std::vector<double> residual(BlockMatrix* tangent = nullptr) const {
    std::vector<double> sums = imbalance(increment_, constraints_, change_, tangent);
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i] -= (1 - goal_) * first_imbalance_[i];
    return sums;
  }

  const Increment& increment_;
  const Constraints& constraints_;
  LinearSolver& solver_;
  std::span<double> change_;
  std::vector<double> kept_;
  std::vector<double> base_;
  std::vector<double> first_imbalance_;
  BlockMatrix tangent_;
  double goal_ = 1;
  double largest_ = 0;  // of the present u
  double scale_ = 0;
  int iterations_ = 0;
};

}  // namespace

void solve_linear(const BlockMatrix& matrix, const Constraints& constraints,
                  const Array<double>* start, LinearSolver& solver, std::span<double> values) {
  Array<double> change = start != nullptr ? *start : zeros<double>(constraints.size());
  constraints.put_fixed_values(change);
  if (start != nullptr) std::ranges::transform(change, *start, change.begin(), std::minus());
  if (std::ranges::all_of(change, [](double value) { return value == 0; })) {
    change = Array<double>();
    return solver.solve(values);
  }
  {
    Array<double> forces = zeros<double>(constraints.size());
    multiply(matrix, change, forces);
    std::ranges::transform(values, forces, values.begin(), std::minus());
  }
  solver.solve(values);
  std::ranges::transform(values, change, values.begin(), std::plus());
}

int solve_nonlinear(const Increment& increment, const Constraints& constraints,
                    LinearSolver& solver, std::span<double> change) {
  IncrementPath path(increment, constraints, solver, change);
  if (path.starts_in_balance()) return 0;
  const NewtonOutcome outcome = Newton(/*patience=*/most_iterations).follow(path, most_iterations);
  if (outcome == NewtonOutcome::converged || outcome == NewtonOutcome::stalled)
    return path.iterations();
  throw Error(
      fmt::format("Newton's method has not converged after {} iterations", path.iterations()))
      .because(outcome == NewtonOutcome::singular ? "The tangent matrix is singular." : "")
      .to_fix(fmt::format("check the units and signs of the conditions{}",
                          increment.start.empty() ? "" : ", or take shorter time steps"));
}

Array<double> uniform_guess(const Increment& increment, const Constraints& constraints) {
  const Space& space = increment.system.on().space;
  const auto guess_at = [&](double level) {
    Array<double> values = constraints.fixed_values();
    for (Index dof = 0; dof < space.size(); ++dof) {
      if (!constraints.is_fixed(dof) && space.is_value(dof)) values[dof] = level;
    }
    return values;
  };
  const auto outflow_at = [&](double level) {
    const std::vector<double> sums = imbalance(increment, constraints, guess_at(level));
    double outflow = 0;
    for (Index unknown = 0; unknown < size_of(sums); ++unknown) {
      if (space.is_value(constraints.dof_of(unknown))) outflow += sums[unknown];
    }
    return outflow;
  };

  const double at_zero = outflow_at(0);
  const double sign = at_zero < 0 ? 1 : at_zero > 0 ? -1 : 0;
  int low = -32;
  int high = 32;
  while (high - low > 1) {
    const int middle = (low + high) / 2;
    (sign * outflow_at(std::ldexp(sign, middle)) < 0 ? low : high) = middle;
  }
  return guess_at(std::ldexp(sign, high));
}

}  // namespace femish
