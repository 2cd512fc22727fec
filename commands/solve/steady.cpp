// K u + N(u) = f: in one linear solve, or by Newton's method if any term is nonlinear.

#include "commands/solve/procedure.hpp"
#include "model/equations.hpp"
#include "model/problem_setup.hpp"
#include "model/timing.hpp"
#include "procedures/increment.hpp"

namespace femish::commands {
namespace {

// Multigrid works on GK in place. The other methods take GKK and GRR, which the model keeps.
Array<double> solve_stored(Model& model, const Constraints& constraints, LinearSolver& solver,
                           const Warn& warn) {
  const Equations& equations = model.analysis().equations;
  if (solver.method() == Method::multigrid) {
    form_block_equations(model, constraints, warn);
    return in_stage("SOLVE_SYSTEM", [&] {
      std::optional<TimedPhase> phase(std::in_place, *model.timing, "multigrid set-up");
      solver.prepare(*equations.stiffness.blocks());
      phase.emplace(*model.timing, "iteration");
      Array<double> values = equations.load;
      solve_linear(*equations.stiffness.blocks(), constraints, nullptr, solver, values);
      return values;
    });
  }
  form_reduced_equations(model, constraints, warn);
  return in_stage("SOLVE_SYSTEM", [&] {
    const TimedPhase phase(*model.timing,
                           is_iterative(solver.method()) ? "iteration" : "factorisation");
    const auto matrix = equations.reduced_stiffness.compressed_rows();
    solver.prepare(*matrix);
    Array<double> values(constraints.size());
    constraints.expand(solver.solve_reduced(equations.reduced_load), values);
    constraints.put_fixed_values(values);
    return values;
  });
}

Array<double> solve_by_newton(Session& session, const System& system,
                              const Constraints& constraints, LinearSolver& solver) {
  Model& model = *session.model;
  BlockMatrix matrix = admitted_pattern(model, system, constraints);
  Array<double> load(constraints.size());
  matrix.allocate_values();
  system.add_linear({&matrix, load}, [&] { check_elements(model, session.warnings()); });

  const Increment increment{system, matrix, load};
  Array<double> values = uniform_guess(increment, constraints);
  const int count =
      in_stage("NONLIN", [&] { return solve_nonlinear(increment, constraints, solver, values); });
  session.print(" Newton's method has converged in {}\n", counted(count, "iteration"));
  system.review(values, session.warnings());
  return values;
}

void solve_steady(Session& session, const Arguments& /*arguments*/) {
  Model& model = *session.model;
  Analysis& analysis = model.analysis();
  const Warn warn = session.warnings();
  std::optional<System> system;
  if (!model.is_imported()) {
    check_static_problem(model, warn);
    system.emplace(model.discretisation());
  }
  const Constraints constraints = stored_constraints(model);
  // A matrix from a file need not be singular for having nothing fixed.
  if (analysis.equations.origin <= Equations::Origin::assembled) require_held(*system, constraints);

  SolverRecord record;
  LinearSolver solver(analysis.settings, steady_traits(model), constraints,
                      {&record, warn, model.timing->progress});
  Array<double> values = !system || system->is_linear()
                             ? solve_stored(model, constraints, solver, warn)
                             : solve_by_newton(session, *system, constraints, solver);
  in_stage("SOLVE_SYSTEM", [&] { record.check(analysis.settings, warn); });
  analysis.solution = {ReservedArray<double>(std::move(values)), record,
                       constraints.unknown_count()};
  session.print(" Solved for {} with {}\n", counted(constraints.unknown_count(), "unknown"),
                record.solver);
}

}  // namespace

Procedure steady_procedure() { return {.solve = solve_steady}; }

}  // namespace femish::commands
