#include "procedures/modes.hpp"

#include "commands/option_checks.hpp"
#include "commands/solve/procedure.hpp"
#include "fem/dofs/nodal_values.hpp"
#include "model/equations.hpp"
#include "model/problem_setup.hpp"
#include "physics/free_motions.hpp"

namespace femish::commands {
namespace {

Index mode_count(Model& model, Index unknown_count) {
  const std::optional<Index> asked = model.analysis().settings.mode_count;
  const Index count =
      asked == 0 ? unknown_count : asked.value_or(std::min(usual_mode_count, unknown_count));
  if (count == 0 || count > unknown_count) {
    throw Error(fmt::format("There are {} unknowns, so there cannot be {} modes", unknown_count,
                            std::max(count, 1)))
        .to_fix("ask for fewer, fix fewer nodes, or refine the mesh");
  }
  model.ledger.require({{"NTM", count}});
  return count;
}

Solution modal_solution(Model& model, const Warn& warn) {
  const SolveSettings& settings = model.analysis().settings;
  const System system(model.discretisation());
  const Constraints constraints = constraints_of(system.on());
  admitted_pattern(model, system, constraints);
  check_elements(model, warn);
  const ModeRequest request{mode_count(model, constraints.unknown_count()), settings.lumps_mass,
                            !free_motion(system.on(), constraints, system.terms())};
  Solution solution{.record = {"the eigensolver"},
                    .unknown_count = constraints.unknown_count(),
                    .modes = lowest_modes(system, constraints, request, settings, warn)};
  solution.values = ReservedArray<double>(Array<double>(solution.modes[0].shape));
  return solution;
}

void solve_for_modes(Session& session, const Arguments& /*arguments*/) {
  Model& model = *session.model;
  check_static_problem(model, session.warnings());
  const SolveSettings& settings = model.analysis().settings;
  if (settings.method > Method::direct && settings.method != Method::multigrid &&
      !settings.is_from_file)
    session.print(
        " Note: modes are found with the direct solver, or multigrid, whatever the method\n");
  Solution& solution = model.analysis().solution;
  solution = in_stage("MODAL", [&] { return modal_solution(model, session.warnings()); });
  session.print(" Found {} of {} unknowns\n", counted(solution.modes.size(), "mode"),
                solution.unknown_count);
}

void read_mode_settings(const Arguments& arguments, SolveSettings& settings) {
  if (arguments.has("modes")) settings.mode_count = count_of(arguments, "modes", 1, 1);
  settings.lumps_mass = arguments.has("lumped");
}

std::string list_mode_settings(const SolveSettings& settings) {
  const Index count = settings.mode_count.value_or(usual_mode_count);
  return listed("modes", count == 0 ? "all" : std::to_string(count)) +
         listed("mass", settings.lumps_mass ? "lumped" : "consistent");
}

}  // namespace

Procedure modes_procedure() {
  return {.suits = [](const Problem& problem) { return problem.is_vibration(); },
          .equation = "modal",
          .settings = {{"mod[es]", Takes::integer, "N",
                        "how many a modal analysis finds; 6 by default"},
                       {"lum[ped]", Takes::nothing, "", "gives it a diagonal mass matrix"}},
          .read_settings = read_mode_settings,
          .list_settings = list_mode_settings,
          .solve = solve_for_modes};
}

}  // namespace femish::commands
