#include "model/transient.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/equations.hpp"
#include "model/system_solver.hpp"
#include "physics/nodal_values.hpp"

namespace femish {
namespace {

// Keeps states for a series. When it is full it drops every other one, and halves its pace.
class FrameKeeper {
 public:
  FrameKeeper(std::vector<Frame>& frames, Offset interval, Index dof_count)
      : frames_(frames),
        interval_(interval),
        most_(std::clamp<std::size_t>((std::size_t{1} << 25) / dof_count, 10, 2000)) {}

  void offer(Offset step, const TransientState& state) {
    if (interval_ == 0 || step % interval_ != 0) return;
    keep(state);
    if (frames_.size() <= most_) return;
    std::size_t place = 0;
    std::erase_if(frames_, [&](const Frame&) { return place++ % 2 == 1; });
    interval_ *= 2;
  }

  void keep(const TransientState& state) {
    if (interval_ == 0 || (!frames_.empty() && frames_.back().time == state.time)) return;
    frames_.push_back({state.time, std::make_shared<const Array<double>>(state.values)});
  }

  Offset interval() const { return interval_; }

 private:
  std::vector<Frame>& frames_;
  Offset interval_;
  std::size_t most_;
};

TransientState first_state(const Model& model, const TimeSpan& span) {
  const Analysis& analysis = model.analysis();
  if (!span.restarts) {
    const double time = span.from.value_or(analysis.settings.stepping.initial_time);
    return {time, starting_values(model.mesh, *analysis.problem, model.dofs(), time)};
  }
  if (analysis.solution.values.empty())
    throw Error("There is no solution to restart from").to_fix("first: fem solve, without restart");
  return {span.from.value_or(analysis.solution.time), analysis.solution.values};
}

TimeStepping stepping_from(TimeStepping stepping, const TimeSpan& span, double start) {
  if (span.step) stepping.step = checked_step(*span.step);
  if (span.to) stepping.final_time = span.to;
  if (span.duration) stepping.final_time = start + *span.duration;
  if (!stepping.final_time)
    throw Error("The problem has no final time").to_fix("fem solve to T delta_t DT");
  if (!(*stepping.final_time > start)) {
    throw Error(fmt::format("The final time, {:g}, is not after the start, {:g}",
                            *stepping.final_time, start))
        .to_fix("give a later one: fem solve to T");
  }
  return stepping;
}

}  // namespace

Solution solve_in_time(Model& model, const TimeSpan& span, const StepObserver& observe,
                       const Warn& warn) {
  const Analysis& analysis = model.analysis();
  const Problem& problem = model.required_problem();
  TransientState state = first_state(model, span);
  TimeStepping stepping = stepping_from(analysis.settings.stepping, span, state.time);
  if (span.restarts && !stepping.step) stepping.step = analysis.solution.steps.next_step;
  Solution solution{.unknown_count = admit_equations(model, state.time, warn).unknown_count()};

  if (span.restarts && state.time == analysis.solution.time)
    solution.frames = analysis.solution.frames;
  FrameKeeper keeper(solution.frames, analysis.settings.frame_interval, model.dofs().size());
  Offset step = 0;
  const auto report = [&](const TransientState& reached) {
    keeper.offer(step, reached);
    observe(step++, reached);
  };
  const Method method = analysis.settings.method_in_force(problem.is_definite());
  const PrepareSolver prepare = [&](CompressedRowMatrix rows) -> PreparedSolver {
    const auto matrix = std::make_shared<StoredMatrix>(parameter::reduced_stiffness);
    matrix->store(std::move(rows), analysis.settings.storage);
    return [matrix, solve = prepare_solver(*matrix, method, analysis.settings, solution)](
               std::span<const double> load) { return solve(load); };
  };
  report(state);
  solution.steps = advance(model.mesh, problem, model.dofs(), stepping, prepare, state, report);
  check_residual(solution, method, analysis.settings, warn);
  keeper.keep(state);

  solution.frame_interval = keeper.interval();
  solution.time = state.time;
  solution.lag = state.lag;
  solution.rates = std::move(state.rates);
  solution.values = ReservedArray<double>(std::move(state.values));
  return solution;
}

}  // namespace femish
