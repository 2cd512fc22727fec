#include "procedures/time_steps.hpp"

#include <fmt/format.h>

#include <cmath>

#include "procedures/forcing.hpp"
#include "procedures/theta_method.hpp"
#include "solvers/vector_loops.hpp"

namespace femish {
namespace {

// What is left of a run by rounding alone, in steps.
constexpr double sliver = 1e-9;

// An unstable mode changes sign and grows at every step.
class StabilityWatch {
 public:
  explicit StabilityWatch(double theta) : theta_(theta) {}

  void check(const TransientState& before, const TransientState& after, StepCounts& counts) {
    const bool swings = theta_ < 0.5 && !before.rates.empty() &&
                        dot(before.rates, after.rates) < -dot(before.rates, before.rates);
    swings_ = swings ? swings_ + 1 : 0;
    if (swings_ < 5 && std::isfinite(dot(after.rates, after.rates))) return;
    counts.has_diverged = true;
    throw Error(fmt::format("The solution grows without bound by t = {:g}", after.time))
        .because(theta_ < 0.5 ? "With theta below 0.5, only very short steps are stable." : "")
        .to_fix("shorten the step, raise theta, or check the sign of any growth");
  }

 private:
  double theta_;
  int swings_ = 0;
};

// Richardson's estimate, from one whole step and two halves.
class ErrorControl {
 public:
  ErrorControl(const Space& space, double theta) : space_(space), gain_(theta == 0.5 ? 4 : 2) {}

  double error(const TransientState& whole, const TransientState& halves) {
    double difference = 0;
    for (Index dof = 0; dof < space_.size(); ++dof) {
      if (!space_.is_value(dof)) continue;
      largest_ = std::max(largest_, std::abs(halves.values[dof]));
      difference = std::max(difference, std::abs(halves.values[dof] - whole.values[dof]));
    }
    return difference == 0 ? 0 : difference / ((gain_ - 1) * largest_);
  }

  // What doubling the step multiplies the error by, with some to spare.
  double margin() const { return 3 * gain_; }

 private:
  const Space& space_;
  double gain_;
  double largest_ = 0;
};

// Under error control, no step may pass over what the first step would resolve. Fixed steps are
// the user's choice, and get a quicker look, for a warning.
Forcing forcing_of(const Discretisation& on, const TimeStepping& stepping, double step,
                   const Warn& warn) {
  const double finish = *stepping.final_time;
  const double interval = std::min(step, (finish - on.time) / 2000);
  if (!stepping.tolerance) return {on, finish, std::min(interval, step / 8), 64, 2e5};
  Forcing forcing(on, finish, interval, on.mesh.elements.size(), 1e8);
  if (forcing.interval() > std::max(step, 1e-6 * (finish - on.time))) {
    warn(fmt::format(
        "The formulas in t are looked at only every {:.3g}, so a shorter pulse could be missed\n"
        "To fix: solve up to each pulse, and go on with: fem solve restart to T delta_t DT",
        forcing.interval()));
  }
  return forcing;
}

void warn_of_pulse(const std::pair<std::string, double>& pulse, double step, const Warn& warn) {
  warn(fmt::format(
      "A time step of {:g} passes over what \"{}\" does near t = {:.6g}\n"
      "To fix: shorten delta_t, or let it adapt: fem define solve;c step_tolerance 1e-4",
      step, excerpt(pulse.first), pulse.second));
}

}  // namespace

double checked_step(double step) {
  if (step > 0) return step;
  throw Error(fmt::format("The time step is {:g}, and must be positive", step))
      .to_fix("give one above 0");
}

double checked_theta(double theta) {
  if (theta >= 0 && theta <= 1) return theta;
  throw Error(fmt::format("theta is {:g}, and must lie from 0 to 1", theta))
      .to_fix("use 1 for backward Euler, or 0.5 for Crank-Nicolson");
}

void advance(TransientRun run, const TimeStepping& stepping) {
  TransientState& state = run.state;
  const double start = state.time;
  const double finish = stepping.final_time.value();
  const std::optional<double> tolerance = stepping.tolerance;
  double& step = run.counts.next_step = stepping.step.value_or((finish - start) / 100);
  if (!tolerance && finish - start > 1e9 * step) {
    throw Error(fmt::format("The run would take {:.3g} steps", (finish - start) / step))
        .to_fix("lengthen the step: the limit is 1e9");
  }

  const bool is_short = !tolerance && finish - start <= 10 * step;
  ThetaMethod method(run, stepping.theta,
                     is_short ? MatrixTraits::Use::few_loads : MatrixTraits::Use::many_loads);
  const Forcing forcing = forcing_of(run.on, stepping, step, run.warn);
  StabilityWatch watch(stepping.theta);
  ErrorControl control(run.on.space, stepping.theta);
  bool has_warned = false;

  while (state.time < finish) {
    if (step < 1e-12 * std::max(std::abs(start), std::abs(finish))) {
      throw Error(
          fmt::format("A time step of {:g} is lost in rounding at t = {:g}", step, state.time))
          .to_fix(tolerance ? "loosen the step tolerance, or smooth any jump in time"
                            : "lengthen the step");
    }
    double end =
        tolerance ? state.time + step : start + static_cast<double>(run.counts.taken + 1) * step;
    const double length = end > finish + sliver * step ? finish - state.time : step;
    if (end > finish - sliver * step) end = finish;

    if (tolerance && length > 2 * forcing.interval() &&
        !forcing.is_smooth(state.time, end, *tolerance)) {
      while (step >= length) step /= 2;
      continue;
    }
    if (const auto pulse =
            tolerance || has_warned ? std::nullopt : forcing.pulse_within(state.time, end)) {
      warn_of_pulse(*pulse, step, run.warn);
      has_warned = true;
    }

    TransientState next = method.step(state, length, end);
    if (tolerance) {
      TransientState halves =
          method.step(method.step(state, length / 2, end - length / 2), length / 2, end);
      const double error = control.error(next, halves);
      if (!(error <= *tolerance)) {
        while (step >= length) step /= 2;
        ++run.counts.rejected;
        continue;
      }
      if (error * control.margin() < *tolerance) step *= 2;
      next = std::move(halves);
      next.last_step = length;
    }
    watch.check(state, next, run.counts);
    run.record.require_regular();
    state = std::move(next);
    ++run.counts.taken;
    run.after_step();
  }
  method.system().review(state.values, run.warn);
}

BoundaryForces forces_in_step(const Discretisation& on, const Constraints& constraints,
                              const TransientState& state) {
  Array<double> values = state.values;
  for (std::size_t dof = 0; dof < state.rates.size(); ++dof)
    values[dof] -= state.lag * state.rates[dof];
  return System(on.at(state.time - state.lag)).boundary_forces(constraints, values, state.rates);
}

}  // namespace femish
