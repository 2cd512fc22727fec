#include "model/solve.hpp"

#include "model/equations.hpp"
#include "model/multigrid_solve.hpp"
#include "model/profile_solve.hpp"
#include "model/system_solver.hpp"
#include "model/timing.hpp"

namespace femish {
namespace {

Solution solve_reduced(const Model& model, const Constraints& constraints, Method method,
                       const Warn& warn) {
  const SolveSettings& settings = model.analysis().settings;
  const Equations& equations = model.analysis().equations;
  const TimedPhase phase(*model.timing, is_iterative(method) ? "iteration" : "factorisation");
  Solution solution{.unknown_count = constraints.unknown_count()};
  const std::vector<double> unknowns =
      method == Method::profile && solution.unknown_count > 0
          ? solve_within_profile(model, constraints, solution)
          : prepare_solver(equations.reduced_stiffness, method, settings,
                           solution)(equations.reduced_load);
  check_residual(solution, method, settings, warn);
  solution.values = ReservedArray<double>(constraints.expanded(unknowns));
  return solution;
}

}  // namespace

void solve(Model& model, const Warn& warn) {
  const bool tries_multigrid = prefers_multigrid(model);
  if (tries_multigrid && solve_with_multigrid(model, warn)) return;
  const Constraints constraints = form_reduced_equations(model, /*must_be_held=*/true, warn);
  const bool is_definite = model.is_imported() || model.required_problem().is_definite();
  const Method method =
      tries_multigrid ? Method::direct : model.analysis().settings.method_in_force(is_definite);
  model.analysis().solution =
      in_stage("SOLVE_SYSTEM", [&] { return solve_reduced(model, constraints, method, warn); });
}

}  // namespace femish
