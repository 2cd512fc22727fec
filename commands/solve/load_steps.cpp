#include "model/finite_elasticity/load_steps.hpp"
#include "commands/option_checks.hpp"
#include "commands/solve/procedure.hpp"
#include "core/text/number_text.hpp"
#include "shell/interpreter.hpp"

namespace femish::commands {
namespace {

LoadSteps steps_from(const Arguments& arguments) {
  LoadSteps steps{.count = count_of(arguments, "step", 1, 0)};
  if (arguments.has("iterate")) steps.most_iterations = count_of(arguments, "iterate", 0, 0);
  if (arguments.has("increment")) steps.increment = arguments.real("increment");
  if (arguments.has("error")) steps.tolerance = arguments.real("error");
  if (steps.tolerance.value_or(0) < 0)
    throw Error("\"error\" cannot be negative").to_fix("write, say, 1e-8");
  steps.resets_gravity = arguments.text_or("gravity_increment_reset", "false") == "true";
  return steps;
}

void print_start(Session& session, int step, std::optional<double> load_factor) {
  session.interpreter->set_variable("CONVERGED", "0");
  session.print(" \n Load step {:2}\n ============\n", step);
  if (load_factor) session.print(" On to a load factor of {:.6g}\n", *load_factor);
}

void print_progress(Session& session, const finite::Progress& progress) {
  const std::string ratio = fortran_e(progress.ratio, 11, 4);
  if (progress.iteration > 0) {
    return session.print(
        " Iteration {:3}: sum of solution increments ={}, convergence ratio ={}{}\n",
        progress.iteration, fortran_e(progress.increment_sum, 11, 4), ratio,
        progress.damping < 1 ? fmt::format(" (line search {})", progress.damping) : "");
  }
  if (progress.is_salvage) {
    session.print(" Lowering the residual under the whole load\n");
  } else if (progress.attempt == 2) {
    session.print(" Trying again with a line search\n");
  } else if (progress.attempt > 2) {
    session.print(" Cutting the step: on to {:.4g}% of it\n", 100 * progress.goal);
  }
  session.print(" Sum of unconstrained residuals ={}, constrained ={}, convergence ratio ={}\n",
                fortran_e(progress.free_residual, 11, 4), fortran_e(progress.fixed_residual, 11, 4),
                ratio);
}

void print_end(Session& session, const finite::StepResult& result) {
  const bool has_converged = result.outcome == NewtonOutcome::converged;
  if (result.outcome == NewtonOutcome::stalled)
    session.print(" \n Exiting since sum of solution increments < 0.1D-07\n");
  session.print(" \n Convergence {} after {:3} iterations\n",
                has_converged ? "achieved" : "has not been reached", result.iterations);
  session.interpreter->set_variable("CONVERGED", has_converged ? "1" : "0");
  session.interpreter->set_variable("CONVERGENCE_RATIO", fmt::format("{}", result.ratio));
  session.interpreter->set_variable("CONVERGENCE_ITERATIONS", std::to_string(result.iterations));
}

void solve_by_load_steps(Session& session, const Arguments& arguments) {
  const StepReports reports{
      [&](int step, std::optional<double> factor) { print_start(session, step, factor); },
      [&](const finite::Progress& progress) { print_progress(session, progress); },
      [&](const finite::StepResult& result) { print_end(session, result); }, session.warnings()};
  const LoadSteps steps = steps_from(arguments);
  session.interpreter->set_variable("CONVERGED", "0");
  in_stage("NONLIN", [&] { take_load_steps(*session.model, steps, reports); });
}

void require_direct(const Arguments& /*arguments*/, SolveSettings& settings) {
  if (settings.method > Method::direct || settings.storage != Storage::compressed_row)
    throw Error("Finite elasticity is solved directly").to_fix("give only the tolerance");
}

std::string list_newton_settings(const SolveSettings& settings) {
  return listed("method", "newton") + listed("tolerance", settings.tolerance.value_or(1e-10));
}

}  // namespace

Procedure load_steps_procedure() {
  return {
      .suits = [](const Problem& problem) { return problem.equation->course == Course::load_path; },
      .otherwise = "not solved in load steps",
      .options = {{"in[crement]", Takes::real, "F",
                   "nonlinear: the load factor that each step adds; by default 1, or what brings "
                   "conditions from ;c to their full values"},
                  {"s[tep]", Takes::integer, "N",
                   "nonlinear: the number of load steps; 1 by default"},
                  {"it[erate]", Takes::integer, "N",
                   "nonlinear: the most Newton iterations in a step"},
                  {"e[rror]", Takes::real, "E", "nonlinear: the tolerance"},
                  {"g[ravity_increment_reset]", Takes::choice, "t[rue]|f[alse]",
                   "nonlinear: first returns the gravity that has been added to 0"}},
      .read_settings = require_direct,
      .list_settings = list_newton_settings,
      .lists_solver = false,
      .solve = solve_by_load_steps};
}

}  // namespace femish::commands
