#include "model/solve.hpp"

#include "commands/commands.hpp"
#include "commands/problem_steps.hpp"
#include "commands/solve_by_load_steps.hpp"
#include "commands/solve_in_time.hpp"
#include "model/mesh_fitness.hpp"
#include "model/modal.hpp"
#include "model/problem_setup.hpp"

namespace femish::commands {
namespace {

constexpr std::string_view time_options = "from to for delta_t restart reassemble";
constexpr std::string_view newton_options = "increment iterate error step gravity_increment_reset";

void warn_of_unused(Session& session, const Arguments& arguments, std::string_view options,
                    std::string_view kind) {
  for (const std::string_view option : split(options)) {
    if (arguments.has(option)) warn_of_no_effect(session, option, kind);
  }
}

void solve_chosen(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  const Problem* problem = model.is_imported() ? nullptr : &model.required_problem();
  if (problem != nullptr) problem->require_before(Definition::solution);
  const Equation equation = problem != nullptr ? problem->equation : Equation::poisson;
  if (equation != Equation::finite_elasticity)
    warn_of_unused(session, arguments, newton_options, "not nonlinear");
  if (problem != nullptr) check_material_axes(model, session.warnings());
  if (equation == Equation::diffusion) return step_through_time(session, arguments);
  warn_of_unused(session, arguments, time_options, "not transient");
  if (equation == Equation::finite_elasticity) return solve_by_load_steps(session, arguments);

  if (problem != nullptr) check_static_problem(model, session.warnings());

  Solution& solution = model.analysis().solution;
  if (equation == Equation::modal) {
    const SolveSettings& settings = model.analysis().settings;
    if (settings.method > Method::direct && !settings.is_from_file)
      session.print(" Note: modes are found with the direct solver, whatever the method\n");
    solution = in_stage("MODAL", [&] { return solve_for_modes(model, session.warnings()); });
    return session.print(" Found {} of {} unknowns\n", counted(solution.modes.size(), "mode"),
                         solution.unknown_count);
  }
  femish::solve(model, session.warnings());
  session.print(" Solved for {} with {}\n", counted(solution.unknown_count, "unknown"),
                solution.solver);
}

void run(Session& session, const Arguments& arguments) {
  for_each_problem(*session.model, arguments, [&] {
    solve_chosen(session, arguments);
    if (!session.model->is_imported()) check_locking(*session.model, session.warnings());
  });
}

}  // namespace

Command solve() {
  return {
      .words = "fem solve",
      .summary = "Solve the problem, or an imported matrix",
      .stage = "SOLVE",
      .options =
          {
              problem_regions_option,
              class_option,
              {"fr[om]", Takes::real, "T", "transient: the initial time"},
              {"t[o]", Takes::real, "T", "transient: the final time"},
              {"fo[r]", Takes::real, "T", "transient: the duration instead"},
              {"d[elta_t]", Takes::real, "DT", "transient: the time step"},
              {"res[tart]", Takes::nothing, "",
               "transient: goes on from the present solution and its time"},
              {"rea[ssemble]", Takes::nothing, "",
               "transient: takes up new material values, as every solve does"},
              {"in[crement]", Takes::real, "F",
               "nonlinear: the load factor that each step adds; by default 1, or what brings "
               "conditions from ;c to their full values"},
              {"s[tep]", Takes::integer, "N", "nonlinear: the number of load steps; 1 by default"},
              {"it[erate]", Takes::integer, "N", "nonlinear: the most Newton iterations in a step"},
              {"e[rror]", Takes::real, "E", "nonlinear: the tolerance"},
              {"g[ravity_increment_reset]", Takes::choice, "t[rue]|f[alse]",
               "nonlinear: first returns the gravity that has been added to 0"},
          },
      .cmiss_options = "co[upled]",
      .results = "CONVERGED=0 CONVERGENCE_RATIO CONVERGENCE_ITERATIONS",
      .details =
          "Several regions are solved one after another. Times that are not given come from fem "
          "define solve.",
      .example = "fem solve",
      .action = run};
}

}  // namespace femish::commands
