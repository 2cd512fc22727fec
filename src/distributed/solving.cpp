#include "commands/chosen_problems.hpp"
#include "distributed/job.hpp"
#include "distributed/loose_pieces.hpp"
#include "distributed/partition.hpp"
#include "fem/dofs/nodal_values.hpp"
#include "model/problem_setup.hpp"
#include "model/results/mesh_fitness.hpp"
#include "physics/free_motions.hpp"

namespace femish::distributed {
namespace {

const Problem& static_problem(const Model& model) {
  const Problem& problem = model.required_problem();
  require_distributed_equation(problem.equation->name());
  const System system(model.discretisation());
  if (!system.is_linear()) throw not_distributed("A nonlinear problem");
  if (!system.is_definite())
    throw not_distributed("A problem whose matrix is not symmetric and positive definite");
  return problem;
}

Algorithm algorithm_for(const SolveSettings& settings) {
  if (settings.method == Method::profile && !settings.is_from_file)
    throw not_distributed("The profile solver");
  if (settings.storage != Storage::compressed_row && !settings.is_from_file)
    throw not_distributed(fmt::format("The storage {}", name_of(settings.storage)));
  if (settings.method == Method::direct || settings.method == Method::profile)
    return Algorithm::cholesky;
  return settings.method == Method::gmres ? Algorithm::gmres : Algorithm::conjugate_gradients;
}

void check_held(const Job& job, const System& system) {
  if (job.part) return require_held(*job.part, system);
  if (!job.team.is_first()) return;
  if (auto free = free_motion(system.on(), constraints_of(system.on()), system.terms()))
    throw std::move(*free);
}

const Rows& assemble_rows(Job& job, Session& session) {
  const Model& model = *session.model;
  const Problem& problem = static_problem(model);
  problem.require_before(Definition::initial);
  return in_stage("ASSEMBLE1", [&]() -> const Rows& {
    if (job.part || job.team.is_first()) check_elements(model, session.warnings());
    Job::Assembly& assembly = job.assembly.emplace(Job::Assembly{&model.analysis()});
    if (!job.part) assembly.partition = partition(job.team, model.mesh, model.space());
    assembly.rows =
        std::make_unique<Rows>(job.part ? *job.part : *assembly.partition, model.discretisation());
    job.row_count = assembly.rows->row_count();
    return *assembly.rows;
  });
}

void warn_of_unused(Session& session, const Request& request) {
  for (const auto& option : request.options) {
    if (is_among(option.first, "region class")) continue;
    commands::warn_of_no_effect(session, option.first, "static and linear");
  }
}

void solve_chosen(Job& job, Session& session) {
  Analysis& analysis = session.model->analysis();
  const Problem& problem = static_problem(*session.model);
  problem.require_before(Definition::solution);
  if (job.team.is_first()) {
    check_material_axes(*session.model, session.warnings());
    warn_of_left_out_elements(session.model->mesh, problem, session.warnings());
    check_static_problem(*session.model, session.warnings());
  }
  const Algorithm algorithm = algorithm_for(analysis.settings);
  in_stage("ASSEMBLE1", [&] { check_held(job, System(session.model->discretisation())); });
  const bool is_assembled = job.assembly && job.assembly->analysis == &analysis;
  const Rows& rows = is_assembled ? *job.assembly->rows : assemble_rows(job, session);

  Array<double> values;
  const Convergence convergence = in_stage("SOLVE_SYSTEM", [&] {
    return rows.solve(algorithm, analysis.settings.tolerance_in_force(), values);
  });
  job.team.check();
  const Offset unknowns = rows.counts().unknowns;
  analysis.solution = {.values = ReservedArray<double>(std::move(values)),
                       .record = {"PETSc", convergence.iterations, convergence.residual},
                       .unknown_count = static_cast<Index>(unknowns)};
  job.assembly.reset();

  if (!job.team.is_first()) return;
  if (convergence.is_limited_by_rounding) {
    session.warn(fmt::format("Rounding keeps the residual at {:.2g}, above the tolerance",
                             convergence.residual));
  }
  session.print(" Solved for {} with PETSc's {} on {}\n", counted(unknowns, "unknown"),
                convergence.solver, counted(job.team.size(), "rank"));
}

}  // namespace

void assemble(Job& job, Session& session, const Request& /*request*/) {
  const Rows::Counts& counts = assemble_rows(job, session).counts();
  if (job.team.is_first())
    session.print(" Assembled GK: {} rows, {} entries\n", counts.dofs, counts.entries);
}

void solve(Job& job, Session& session, const Request& request) {
  commands::for_each_problem(*session.model, request.arguments(), [&] {
    static_problem(*session.model);
    if (job.team.is_first()) warn_of_unused(session, request);
    solve_chosen(job, session);
  });
}

}  // namespace femish::distributed
