#include "commands/solve_in_time.hpp"

#include "commands/option_checks.hpp"
#include "core/output_file.hpp"
#include "formats/history.hpp"
#include "model/linear_results.hpp"
#include "model/transient.hpp"

namespace femish::commands {
namespace {

TimeSpan span_of(const Arguments& arguments) {
  if (arguments.has("for")) refuse_options(arguments, "to", "for");
  const auto given = [&](std::string_view option) {
    return arguments.has(option) ? std::optional(arguments.real(option)) : std::nullopt;
  };
  return {given("from"), given("to"), given("for"), given("delta_t"), arguments.has("restart")};
}

// The .iphist, which takes the place of any earlier one only once the solve has succeeded.
class HistoryFile {
 public:
  HistoryFile(const Session& session, const HistoryWriter& writer)
      : model_(*session.model), writer_(writer), file_(path_of(session)) {
    writer.write_header(sink_, model_.heading);
  }

  void add(const TransientState& state) {
    const SolvedState solved{model_.mesh, model_.required_problem(), model_.dofs(), state.values,
                             state.time};
    writer_.write_record(sink_, state.time, state.values,
                         state.rates.empty()
                             ? Array<double>()
                             : boundary_forces(solved, state.rates, state.lag).total);
  }

  void commit() { file_.commit(); }

 private:
  static std::string path_of(const Session& session) {
    const std::string name =
        with_extension(session.model->analysis().settings.history_name, "iphist");
    return name.starts_with('/') ? name : session.files.directory + name;
  }

  const Model& model_;
  const HistoryWriter& writer_;
  OutputFile file_;
  TextSink sink_ = [this](std::string_view text) { file_.write(text); };
};

}  // namespace

void step_through_time(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  const SolveSettings& settings = model.analysis().settings;
  const TimeSpan span = span_of(arguments);
  std::optional<HistoryWriter> writer;
  std::optional<HistoryFile> history;
  if (!settings.history_name.empty() || settings.print_interval > 0)
    writer.emplace(model.mesh, model.required_problem(), model.dofs());
  if (!settings.history_name.empty()) history.emplace(session, *writer);

  const StepObserver observe = [&](Offset step, const TransientState& state) {
    if (history && step % settings.history_interval == 0) history->add(state);
    if (step > 0 && settings.print_interval > 0 && step % settings.print_interval == 0)
      writer->list_step([&](std::string_view text) { session.console.print(text); }, state.time,
                        state.last_step, state.values);
  };
  Solution solution =
      in_stage("MARCH1", [&] { return solve_in_time(model, span, observe, session.warnings()); });
  if (history) history->commit();
  model.analysis().solution = std::move(solution);

  const Solution& reached = model.analysis().solution;
  session.print(" Reached t = {:.12g} in {}, solving for {} with {}\n", reached.time,
                counted(reached.steps.taken, "step"), counted(reached.unknown_count, "unknown"),
                reached.solver);
}

}  // namespace femish::commands
