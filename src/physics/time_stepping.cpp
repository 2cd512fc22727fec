#include "physics/time_stepping.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>

#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "physics/weak_form.hpp"

namespace femish {
namespace {

// What is left of a run by rounding alone, in steps.
constexpr double sliver = 1e-9;

double inner(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

class ThetaMethod {
 public:
  ThetaMethod(const Mesh& mesh, const Problem& problem, const Dofs& dofs, double theta,
              const PrepareSolver& prepare, double time)
      : mesh_(mesh),
        problem_(problem),
        dofs_(dofs),
        theta_(theta),
        prepare_(prepare),
        constraints_(mesh, problem, dofs, time),
        system_(assemble_system(mesh, problem, dofs,
                                sparsity_pattern(mesh, dofs, problem.coupling()), time)),
        mass_(assemble_mass(mesh, problem, dofs, system_.matrix, time)),
        system_time_(time) {}

  int factorisations() const { return factorisations_; }

  TransientState step(const TransientState& from, double length, double end) {
    check_interrupt();
    Array<double> load(dofs_.size());
    if (theta_ < 1) add_imbalance(from.time, from.values, 1 - theta_, load);
    add_imbalance(end, from.values, theta_, load);
    if (problem_.matrices_vary_in_time()) {
      mass_ = assemble_mass(mesh_, problem_, dofs_, std::move(mass_), from.time + theta_ * length);
      prepared_.clear();
    }
    const Prepared& prepared = prepared_for(length);

    TransientState to{end, from.values, fixed_changes(from.values, end), (1 - theta_) * length,
                      length};
    Array<double> from_fixed(dofs_.size());
    if (std::ranges::any_of(to.rates, [](double change) { return change != 0; }))
      multiply(prepared.matrix, to.rates, from_fixed);
    std::vector<double> reduced(constraints_.unknown_count());
    for (Index unknown = 0; unknown < size_of(reduced); ++unknown)
      reduced[unknown] =
          load[constraints_.dof_of(unknown)] - from_fixed[constraints_.dof_of(unknown)];
    reduced = prepared.solve(reduced);
    for (Index unknown = 0; unknown < size_of(reduced); ++unknown)
      to.rates[constraints_.dof_of(unknown)] = reduced[unknown];

    for (Index dof = 0; dof < dofs_.size(); ++dof) {
      const bool is_fixed = constraints_.unknown_at(dof) == no_index;
      to.values[dof] = is_fixed ? constraints_.fixed_values()[dof] : to.values[dof] + to.rates[dof];
      to.rates[dof] /= length;
    }
    return to;
  }

 private:
  struct Prepared {
    double length;
    CompressedRowMatrix matrix;
    PreparedSolver solve;
  };

  // load += weight (f - K u)
  void add_imbalance(double time, std::span<const double> values, double weight,
                     std::span<double> load) {
    if (time != system_time_ && problem_.matrices_vary_in_time()) {
      system_ = assemble_system(mesh_, problem_, dofs_, std::move(system_.matrix), time);
    } else if (time != system_time_ && problem_.load_varies_in_time()) {
      system_.load = assemble_system(mesh_, problem_, dofs_, {}, time).load;
    }
    system_time_ = time;
    Array<double> flow(load.size());
    multiply(system_.matrix, values, flow);
    for (std::size_t i = 0; i < load.size(); ++i) load[i] += weight * (system_.load[i] - flow[i]);
  }

  Array<double> fixed_changes(std::span<const double> values, double time) {
    if (problem_.fixed_values_vary_in_time())
      constraints_ = Constraints(mesh_, problem_, dofs_, time);
    Array<double> changes(values.size());
    for (Index dof = 0; dof < dofs_.size(); ++dof) {
      if (constraints_.unknown_at(dof) == no_index)
        changes[dof] = constraints_.fixed_values()[dof] - values[dof];
    }
    return changes;
  }

  // Error control halves and doubles the step, so the last few lengths come round again.
  const Prepared& prepared_for(double length) {
    const auto known = std::ranges::find(prepared_, length, &Prepared::length);
    if (known != prepared_.end()) return *known;
    if (prepared_.size() == 4) prepared_.pop_front();
    CompressedRowMatrix matrix = mass_;
    for (std::size_t i = 0; i < matrix.values.size(); ++i)
      matrix.values[i] = mass_.values[i] / length + theta_ * system_.matrix.values[i];
    PreparedSolver solve = prepare_(constraints_.reduced(matrix));
    ++factorisations_;
    return prepared_.emplace_back(Prepared{length, std::move(matrix), std::move(solve)});
  }

  const Mesh& mesh_;
  const Problem& problem_;
  const Dofs& dofs_;
  double theta_;
  const PrepareSolver& prepare_;
  Constraints constraints_;
  LinearSystem system_;
  CompressedRowMatrix mass_;
  double system_time_;
  std::deque<Prepared> prepared_;
  int factorisations_ = 0;
};

// An unstable mode changes sign and grows at every step.
class StabilityWatch {
 public:
  explicit StabilityWatch(double theta) : theta_(theta) {}

  void check(const TransientState& before, const TransientState& after) {
    const double size = inner(after.rates, after.rates);
    const bool swings = theta_ < 0.5 && !before.rates.empty() &&
                        inner(before.rates, after.rates) < -inner(before.rates, before.rates);
    swings_ = swings ? swings_ + 1 : 0;
    if (swings_ < 5 && std::isfinite(size)) return;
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
  ErrorControl(const Dofs& dofs, double theta) : dofs_(dofs), gain_(theta == 0.5 ? 4 : 2) {}

  double error(const TransientState& whole, const TransientState& halves) {
    double difference = 0;
    for (Index dof = 0; dof < dofs_.size(); ++dof) {
      if (!dofs_.is_value(dof)) continue;
      largest_ = std::max(largest_, std::abs(halves.values[dof]));
      difference = std::max(difference, std::abs(halves.values[dof] - whole.values[dof]));
    }
    return difference == 0 ? 0 : difference / ((gain_ - 1) * largest_);
  }

  // What doubling the step multiplies the error by, with some to spare.
  double margin() const { return 3 * gain_; }

 private:
  const Dofs& dofs_;
  double gain_;
  double largest_ = 0;
};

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

StepCounts advance(const Mesh& mesh, const Problem& problem, const Dofs& dofs,
                   const TimeStepping& stepping, const PrepareSolver& prepare,
                   TransientState& state,
                   const std::function<void(const TransientState&)>& after_step) {
  const double start = state.time;
  const double finish = stepping.final_time.value();
  double step = stepping.step.value_or((finish - start) / 100);
  if (!stepping.tolerance && finish - start > 1e9 * step) {
    throw Error(fmt::format("The run would take {:.3g} steps", (finish - start) / step))
        .to_fix("lengthen the step: the limit is 1e9");
  }
  ThetaMethod method(mesh, problem, dofs, stepping.theta, prepare, start);
  StabilityWatch watch(stepping.theta);
  ErrorControl control(dofs, stepping.theta);
  StepCounts counts;

  while (state.time < finish) {
    if (step < 1e-12 * std::max(std::abs(start), std::abs(finish))) {
      throw Error(
          fmt::format("A time step of {:g} is lost in rounding at t = {:g}", step, state.time))
          .to_fix(stepping.tolerance ? "loosen the step tolerance, or smooth any jump in time"
                                     : "lengthen the step");
    }
    double end = stepping.tolerance ? state.time + step
                                    : start + static_cast<double>(counts.taken + 1) * step;
    const double length = end > finish + sliver * step ? finish - state.time : step;
    if (end > finish - sliver * step) end = finish;

    TransientState next = method.step(state, length, end);
    if (stepping.tolerance) {
      TransientState halves =
          method.step(method.step(state, length / 2, end - length / 2), length / 2, end);
      const double error = control.error(next, halves);
      if (!(error <= *stepping.tolerance)) {
        while (step >= length) step /= 2;
        ++counts.rejected;
        continue;
      }
      if (error * control.margin() < *stepping.tolerance) step *= 2;
      next = std::move(halves);
      next.last_step = length;
    }
    watch.check(state, next);
    state = std::move(next);
    ++counts.taken;
    after_step(state);
  }
  counts.next_step = step;
  counts.factorisations = method.factorisations();
  return counts;
}

}  // namespace femish
