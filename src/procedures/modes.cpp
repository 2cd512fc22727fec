#include "procedures/modes.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

#include "core/pages.hpp"
#include "solvers/eigenvalues.hpp"
#include "solvers/vector_loops.hpp"

namespace femish {
namespace {

void lump(const Space& space, BlockMatrix& mass) {
  Array<double> sums = zeros<double>(mass.row_count);
  multiply(mass, filled(mass.row_count, 1.0), sums);
  const Array<double> diagonal = mass.diagonal();
  std::ranges::fill(mass.values, 0);
  for (Index row = 0; row < mass.row_count; ++row) {
    if (!space.is_value(row) || !(sums[row] > 1e-6 * diagonal[row])) {
      throw Error("Mass cannot be lumped on these elements")
          .because(
              "A Hermite derivative has no sound share of it; nor has a corner of a quadratic "
              "simplex or serendipity element, or a node of a quadratic element on an axis.")
          .to_fix("use the consistent mass");
    }
    mass.at(row, row) = sums[row];
  }
}

Array<double> shape_of(const Constraints& constraints, std::vector<double> unknowns) {
  const double sign = std::accumulate(unknowns.begin(), unknowns.end(), 0.0) < 0 ? -1 : 1;
  const double length = std::sqrt(dot(unknowns, unknowns));
  for (double& value : unknowns) value = sign * value / length;
  Array<double> shape(constraints.size());
  constraints.expand(unknowns, shape);
  return shape;
}

}  // namespace

double Mode::frequency() const { return std::sqrt(eigenvalue) / (2 * std::numbers::pi); }

BlockMatrix mass_matrix(const System& system, bool is_lumped) {
  BlockMatrix mass = system.pattern();
  mass.allocate_values();
  system.add_inertia({&mass});
  if (is_lumped) lump(system.on().space, mass);
  return mass;
}

std::vector<Mode> lowest_modes(const System& system, const Constraints& constraints,
                               const ModeRequest& request, const SolverSettings& settings,
                               const Warn& warn) {
  BlockMatrix stiffness = system.pattern();
  stiffness.allocate_values();
  system.add_linear({&stiffness});
  BlockMatrix mass = mass_matrix(system, request.lumps_mass);
  const CompressedRowMatrix reduced_stiffness = constraints.reduced(stiffness);
  if (!system.is_definite() && !is_symmetric(reduced_stiffness))
    throw Error("Modal analysis needs a symmetric stiffness").to_fix("let E1 nu2 equal E2 nu1");

  LinearSolver solver(settings, {true, MatrixTraits::Use::inverse, system.on()}, constraints,
                      {.warn = warn});
  const auto invert = [&](double shift) -> ShiftedSolve {
    for (std::size_t i = 0; i < mass.values.size(); ++i)
      stiffness.values[i] -= shift * mass.values[i];
    mass = {};
    solver.prepare(stiffness);
    if (solver.method() != Method::multigrid) stiffness = {};
    return [&](std::span<const double> load) { return solver.solve_reduced(load); };
  };
  EigenPairs pairs = lowest_eigenpairs(reduced_stiffness, constraints.reduced(mass), request.count,
                                       request.is_held, invert);

  std::vector<Mode> modes;
  modes.reserve(request.count);
  for (Index mode = 0; mode < request.count; ++mode) {
    modes.push_back(
        {std::max(pairs.values[mode], 0.0), shape_of(constraints, std::move(pairs.vectors[mode]))});
  }
  return modes;
}

}  // namespace femish
