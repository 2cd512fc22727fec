#include "model/multigrid_solve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/interrupt.hpp"
#include "core/pages.hpp"
#include "model/equations.hpp"
#include "model/timing.hpp"
#include "physics/block_system.hpp"
#include "solvers/multigrid/multigrid.hpp"
#include "solvers/vector_loops.hpp"

namespace femish {
namespace {

// Below these a direct solve takes a few tenths of a second at most, and is exact.
constexpr Index least_dofs_in_a_solid = 20'000;
constexpr Index least_dofs_in_a_plane = 50'000;

struct FixedValues {
  explicit FixedValues(const Constraints& constraints) {
    const std::span<const double> all = constraints.fixed_values();
    for (Index dof = 0; dof < size_of(all); ++dof) {
      if (constraints.unknown_at(dof) != no_index) continue;
      dofs.push_back(dof);
      values.push_back(all[dof]);
    }
  }

  void put_into(std::span<double> all) const {
    for (std::size_t k = 0; k < dofs.size(); ++k) all[dofs[k]] = values[k];
  }

  std::vector<Index> dofs;
  std::vector<double> values;
};

// GRR, with zeros left in the fixed rows.
Array<double> reduced_load(const Equations& equations, const FixedValues& fixed) {
  Array<double> load = zeros<double>(equations.order());
  if (std::ranges::any_of(fixed.values, [](double value) { return value != 0; })) {
    Array<double> known = zeros<double>(equations.order());
    fixed.put_into(known);
    multiply(*equations.stiffness.blocks(), known, load);
  }
  for_each_index(equations.order(),
                 [&](Index dof) { load[dof] = equations.load[dof] - load[dof]; });
  for (const Index dof : fixed.dofs) load[dof] = 0;
  return load;
}

// Turns the load into the solution.
IterationResult iterate(const Model& model, const FixedValues& fixed, std::span<double> values) {
  Timing& timing = *model.timing;
  const double tolerance = model.analysis().settings.tolerance_in_force();
  std::optional<TimedPhase> phase(std::in_place, timing, "multigrid set-up");
  if (timing.progress) timing.progress("Setting up multigrid", 0);
  const auto on_iteration = [&](const IterationResult& so_far) {
    if (so_far.iterations == 0) phase.emplace(timing, "iteration");
    if (timing.progress)
      timing.progress("Solving", std::log(so_far.residual) / std::log(tolerance));
  };
  return solve_by_multigrid(*model.analysis().equations.stiffness.blocks(), fixed.dofs,
                            near_null_space(model.mesh, model.required_problem(), model.dofs()),
                            values, values, tolerance, on_iteration);
}

}  // namespace

bool suits_blocks(const Model& model) {
  const Analysis& analysis = model.analysis();
  if (!analysis.dofs || analysis.settings.storage != Storage::compressed_row ||
      analysis.dofs->size() < least_dofs_in_a_solid || analysis.dofs->component_count() > 3)
    return false;
  const Problem& problem = model.required_problem();
  for (Index element = 0; element < size_of(problem.bases); ++element) {
    if (!analysis.dofs->of_elements()[element].empty() &&
        problem.bases[element] != model.mesh.elements.bases[element])
      return false;
  }
  const int dimension = model.mesh.dimension();
  return dimension == 3 || (dimension == 2 && analysis.dofs->size() >= least_dofs_in_a_plane);
}

bool prefers_multigrid(const Model& model) {
  const Analysis& analysis = model.analysis();
  const SolveSettings& settings = analysis.settings;
  const bool is_free = settings.method == Method::automatic ||
                       (settings.is_from_file && settings.method == Method::conjugate_gradients);
  return is_free && analysis.equations.origin <= Equations::Origin::assembled &&
         suits_blocks(model) && model.required_problem().is_definite();
}

bool solve_with_multigrid(Model& model, const Warn& warn) {
  const FixedValues fixed(form_block_equations(model, warn));
  return in_stage("SOLVE_SYSTEM", [&] {
    Analysis& analysis = model.analysis();
    Array<double> values = reduced_load(analysis.equations, fixed);
    IterationResult result;
    try {
      result = iterate(model, fixed, values);
    } catch (const Error& error) {
      if (interrupt_requested()) throw;
      warn(
          fmt::format("Multigrid has failed, so the solve is direct\n{}.\nTo go straight there: "
                      "fem define solve;c method direct",
                      error.what()));
      return false;
    }
    if (result.residual > analysis.settings.tolerance.value_or(1e-6)) {
      warn(fmt::format("Rounding keeps the residual at {:.2g}, above the tolerance",
                       result.residual));
    }
    fixed.put_into(values);
    analysis.solution = {
        .values = ReservedArray<double>(std::move(values)),
        .solver = result.limited_by_rounding ? "multigrid, to the limit of rounding" : "multigrid",
        .unknown_count = analysis.equations.order() - size_of(fixed.dofs),
        .iterations = result.iterations,
        .residual = result.residual};
    return true;
  });
}

}  // namespace femish
