#include "commands/families/solve_file.hpp"

#include "commands/chosen_problems.hpp"
#include "formats/ip/problems/problem_files.hpp"

namespace femish::commands {
namespace {

using SolverKind = LinearSolverAnswers::Kind;

SolveAnswers answers_from(Session& session, const SolveSettings& settings) {
  std::vector<std::string> lost;
  if (settings.method == Method::profile) lost.emplace_back("the profile solver and its options");
  if (settings.storage != Storage::compressed_row)
    lost.push_back(fmt::format("storage {}", name_of(settings.storage)));
  if (settings.stepping.tolerance.value_or(automatic_step_tolerance) != automatic_step_tolerance)
    lost.emplace_back("the step_tolerance");
  if (settings.frame_interval != 1) lost.emplace_back("keep_every");
  if (!lost.empty()) session.warn("An .ipsolv cannot express " + joined(lost, ", or "));

  const SolverKind kind =
      settings.method == Method::conjugate_gradients || settings.method == Method::multigrid
          ? SolverKind::symmetric_iteration
      : settings.method == Method::gmres ? SolverKind::general_iteration
                                         : SolverKind::direct;
  return {{kind, settings.tolerance_in_force(), settings.is_sparse},
          settings.stepping,
          settings.history_name.empty() ? 0 : settings.history_interval,
          settings.history_name,
          settings.print_interval,
          settings.mode_count.value_or(usual_mode_count),
          settings.lumps_mass};
}

SolveSettings settings_from(const SolveAnswers& answers, const std::string& history_name) {
  const SolverKind kind = answers.solver.kind;
  SolveSettings settings{{.method = std::array{Method::direct, Method::conjugate_gradients,
                                               Method::gmres}[static_cast<int>(kind)],
                          .is_from_file = true}};
  if (kind != SolverKind::direct) settings.tolerance = answers.solver.tolerance;
  settings.is_sparse = answers.solver.is_sparse;
  settings.stepping = answers.stepping;
  settings.history_name = answers.history_interval == 0 ? "" : history_name;
  settings.history_interval = answers.history_interval;
  settings.print_interval = answers.print_interval;
  settings.mode_count = answers.mode_count;
  settings.lumps_mass = answers.lumps_mass;
  return settings;
}

}  // namespace

void exchange_solve_file(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  const std::vector<int> regions = problem_regions(model, arguments);
  std::vector<SolveAnswers> answers;
  for_each_problem(model, arguments, [&] {
    model.required_problem().require_before(Definition::solve);
    answers.push_back(arguments.mode() == 'w' ? answers_from(session, model.analysis().settings)
                                              : SolveAnswers());
  });
  const auto questions = [&](Dialogue& dialogue, int turn) {
    model.choose_region(regions[turn]);
    in_stage("IPSOLV", [&] { solve_dialogue(dialogue, model.required_problem(), answers[turn]); });
  };
  exchange(session, arguments, solve_format, regions, RegionTitles::given, questions, [&] {
    for (std::size_t turn = 0; turn < regions.size(); ++turn) {
      const std::string& name = answers[turn].history_name;
      model.choose_region(regions[turn]);
      model.analysis().settings = settings_from(
          answers[turn],
          arguments.text_or("name", name.empty() ? session.files.default_name : name));
      model.analysis().problem->defined = Definition::solve;
    }
  });
}

}  // namespace femish::commands
