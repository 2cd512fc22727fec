#include "procedures/time_steps.hpp"
#include "commands/option_checks.hpp"
#include "commands/solve/procedure.hpp"
#include "core/partial_work.hpp"
#include "core/text/output_file.hpp"
#include "fem/dofs/nodal_values.hpp"
#include "formats/history.hpp"
#include "model/equations.hpp"
#include "model/problem_setup.hpp"

namespace femish::commands {
namespace {

// Keeps states for a series. When it is full it drops every other one, and halves its pace.
class FrameKeeper {
 public:
  FrameKeeper(Solution& solution, Offset interval, Index dof_count)
      : frames_(solution.frames),
        interval_(solution.frame_interval = interval),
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

 private:
  std::vector<Frame>& frames_;
  Offset& interval_;
  std::size_t most_;
};

// The .iphist and the printed states. The file takes the place of any earlier one only when the
// steps that it records are kept.
class History {
 public:
  History(Session& session, const Constraints& constraints)
      : session_(session),
        on_(session.model->discretisation()),
        constraints_(constraints),
        settings_(session.model->analysis().settings) {
    if (!settings_.history_name.empty() || settings_.print_interval > 0)
      writer_.emplace(on_.mesh, on_.problem, on_.space);
    if (settings_.history_name.empty()) return;
    const std::string name = with_extension(settings_.history_name, "iphist");
    file_.emplace(name.starts_with('/') ? name : session.files.directory + name);
    writer_->write_header([this](std::string_view text) { file_->write(text); },
                          session.model->heading);
  }

  void add(Offset step, const TransientState& state) {
    if (file_ && step % settings_.history_interval == 0) {
      std::string record;  // written whole, or not at all
      writer_->write_record(
          [&](std::string_view text) { record += text; }, state.time, state.values,
          state.rates.empty() ? Array<double>() : forces_in_step(on_, constraints_, state).total);
      file_->write(record);
    }
    if (step > 0 && settings_.print_interval > 0 && step % settings_.print_interval == 0) {
      writer_->list_step([&](std::string_view text) { session_.console.print(text); }, state.time,
                         state.last_step, state.values);
    }
  }

  void commit() {
    if (file_) file_->commit();
  }

 private:
  Session& session_;
  Discretisation on_;
  const Constraints& constraints_;
  const SolveSettings& settings_;
  std::optional<HistoryWriter> writer_;
  std::optional<OutputFile> file_;
};

TransientState first_state(const Model& model, const Arguments& arguments) {
  const Analysis& analysis = model.analysis();
  const bool restarts = arguments.has("restart");
  const double time = arguments.has("from") ? arguments.real("from")
                      : restarts            ? analysis.solution.time
                                            : analysis.settings.stepping.initial_time;
  if (!restarts) return {time, starting_values(model.discretisation().at(time))};
  if (analysis.solution.values.empty())
    throw Error("There is no solution to restart from").to_fix("first: fem solve, without restart");
  return {time, analysis.solution.values};
}

TimeStepping stepping_from(const Analysis& analysis, const Arguments& arguments, double start) {
  TimeStepping stepping = analysis.settings.stepping;
  if (arguments.has("delta_t")) stepping.step = checked_step(arguments.real("delta_t"));
  if (arguments.has("restart") && !stepping.step && analysis.solution.steps.next_step > 0)
    stepping.step = analysis.solution.steps.next_step;
  if (arguments.has("to")) stepping.final_time = arguments.real("to");
  if (arguments.has("for")) stepping.final_time = start + arguments.real("for");
  if (!stepping.final_time)
    throw Error("The problem has no final time").to_fix("fem solve to T delta_t DT");
  if (!(*stepping.final_time > start)) {
    throw Error(fmt::format("The final time, {:g}, is not after the start, {:g}",
                            *stepping.final_time, start))
        .to_fix("give a later one: fem solve to T");
  }
  return stepping;
}

void march(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  Analysis& analysis = model.analysis();
  const Warn warn = session.warnings();
  TransientState state = first_state(model, arguments);
  const TimeStepping stepping = stepping_from(analysis, arguments, state.time);
  const Discretisation on = model.discretisation().at(state.time);
  Constraints constraints = constraints_of(on);
  BlockMatrix pattern = admitted_pattern(model, System(on), constraints);

  Solution solution{.unknown_count = constraints.unknown_count()};
  if (arguments.has("restart") && state.time == analysis.solution.time)
    solution.frames = analysis.solution.frames;
  FrameKeeper frames(solution, analysis.settings.frame_interval, on.space.size());
  History history(session, constraints);
  const auto record_state = [&] {
    frames.offer(solution.steps.taken, state);
    history.add(solution.steps.taken, state);
  };
  const auto commit = [&] {
    frames.keep(state);
    history.commit();
    solution.time = state.time;
    solution.lag = state.lag;
    solution.rates = std::move(state.rates);
    solution.values = ReservedArray<double>(std::move(state.values));
    analysis.solution = std::move(solution);
  };

  record_state();
  keeping_partial_work(
      [&] {
        advance({on, std::move(pattern), constraints, analysis.settings, state, solution.steps,
                 solution.record, record_state, warn, [&] { check_elements(model, warn); }},
                stepping);
      },
      [&]() -> std::string {
        if (solution.steps.taken == 0 || solution.steps.has_diverged) return "";
        std::string kept = fmt::format(
            "The model keeps the {} up to t = {:.6g}. To go on: fem solve restart to {:g}",
            counted(solution.steps.taken, "time step"), state.time, *stepping.final_time);
        commit();
        return kept;
      });
  solution.record.check(analysis.settings, warn);
  commit();
}

void solve_in_time(Session& session, const Arguments& arguments) {
  if (arguments.has("for")) refuse_options(arguments, "to", "for");
  in_stage("MARCH1", [&] { march(session, arguments); });
  const Solution& reached = session.model->analysis().solution;
  session.print(" Reached t = {:.12g} in {}, solving for {} with {}\n", reached.time,
                counted(reached.steps.taken, "step"), counted(reached.unknown_count, "unknown"),
                reached.record.solver);
}

void read_time_settings(const Arguments& arguments, SolveSettings& settings) {
  TimeStepping& stepping = settings.stepping;
  if (arguments.has("theta")) stepping.theta = checked_theta(arguments.real("theta"));
  if (arguments.has("initial_time")) stepping.initial_time = arguments.real("initial_time");
  if (arguments.has("final_time")) stepping.final_time = arguments.real("final_time");
  if (arguments.has("time_step")) stepping.step = checked_step(arguments.real("time_step"));
  if (arguments.has("step_tolerance"))
    stepping.tolerance = fraction_of(arguments, "step_tolerance");
  settings.history_name = arguments.text_or("history", "");
  settings.frame_interval = count_of(arguments, "keep_every", 1, 0);
  if (settings.frame_interval == 0 && arguments.has("history"))
    throw Error("With keep_every 0 the history would be empty").to_fix("leave one of them out");
  settings.history_interval = settings.frame_interval;
}

std::string list_time_settings(const SolveSettings& settings) {
  const TimeStepping& stepping = settings.stepping;
  std::string text =
      listed("theta", stepping.theta) + listed("initial_time", stepping.initial_time);
  if (stepping.final_time) text += listed("final_time", *stepping.final_time);
  if (stepping.step) text += listed("time_step", *stepping.step);
  if (stepping.tolerance) text += listed("step_tolerance", *stepping.tolerance);
  if (!settings.history_name.empty()) text += listed("history", settings.history_name);
  return text + listed("keep_every", settings.frame_interval);
}

}  // namespace

Procedure time_steps_procedure() {
  return {
      .suits = [](const Problem& problem) { return problem.is_transient(); },
      .equation = "diffusion",
      .otherwise = "not transient",
      .options = {{"fr[om]", Takes::real, "T", "transient: the initial time"},
                  {"t[o]", Takes::real, "T", "transient: the final time"},
                  {"fo[r]", Takes::real, "T", "transient: the duration instead"},
                  {"d[elta_t]", Takes::real, "DT", "transient: the time step"},
                  {"res[tart]", Takes::nothing, "",
                   "transient: goes on from the present solution and its time"},
                  {"rea[ssemble]", Takes::nothing, "",
                   "transient: takes up new material values, as every solve does"}},
      .settings =
          {{"th[eta]", Takes::real, "T",
            "of the time steps: 1 is backward Euler and 0.5 Crank-Nicolson; 2/3 by default"},
           {"ini[tial_time]", Takes::real, "T", "0 by default"},
           {"fin[al_time]", Takes::real, "T", "or give it later: fem solve to T"},
           {"tim[e_step]", Takes::real, "DT", "a hundredth of the run by default"},
           {"ste[p_tolerance]", Takes::real, "E",
            "halves and doubles the step to keep each one's error below E times the largest u"},
           {"hi[story]", Takes::word, "NAME", "writes the states to NAME.iphist"},
           {"ke[ep_every]", Takes::integer, "N",
            "steps between the states in that file and in a VTK series; 1 by default, and 0 keeps "
            "none"}},
      .read_settings = read_time_settings,
      .list_settings = list_time_settings,
      .solve = solve_in_time};
}

}  // namespace femish::commands
