#include "model/modal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "model/equations.hpp"
#include "physics/looseness.hpp"
#include "physics/weak_form.hpp"
#include "solvers/eigenvalues.hpp"

namespace femish {
namespace {

// Each row's sum goes on its diagonal.
void lump(const Dofs& dofs, CompressedRowMatrix& mass) {
  for (Index row = 0; row < mass.row_count; ++row) {
    const std::span<const double> values = mass.values_of(row);
    const double sum = std::accumulate(values.begin(), values.end(), 0.0);
    if (!dofs.is_value(row) || !(sum > 1e-6 * mass.at(row, row))) {
      throw Error("Mass cannot be lumped on these elements")
          .because(
              "A Hermite derivative has no sound share of it; nor has a corner of a quadratic "
              "simplex or serendipity element, or a node of a quadratic element on an axis.")
          .to_fix("use the consistent mass");
    }
    for (Offset entry = mass.row_index[row]; entry < mass.row_index[row + 1]; ++entry)
      mass.values[entry] = mass.column_index[entry] == row ? sum : 0;
  }
}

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

Array<double> shape_of(const Constraints& constraints, std::span<const double> unknowns) {
  const double length =
      std::sqrt(std::inner_product(unknowns.begin(), unknowns.end(), unknowns.begin(), 0.0));
  const double sign = std::accumulate(unknowns.begin(), unknowns.end(), 0.0) < 0 ? -1 : 1;
  Array<double> shape(constraints.fixed_values().size());
  for (Index unknown = 0; unknown < constraints.unknown_count(); ++unknown)
    shape[constraints.dof_of(unknown)] = sign * unknowns[unknown] / length;
  return shape;
}

}  // namespace

Solution solve_for_modes(Model& model, const Warn& warn) {
  const Problem& problem = model.required_problem();
  const Dofs& dofs = model.dofs();
  const Constraints constraints = admit_equations(model, 0, warn);
  const Index count = mode_count(model, constraints.unknown_count());

  CompressedRowMatrix stiffness =
      assemble_system(model.mesh, problem, dofs,
                      sparsity_pattern(model.mesh, dofs, problem.coupling()))
          .matrix;
  CompressedRowMatrix mass = assemble_mass(model.mesh, problem, dofs, stiffness);
  if (model.analysis().settings.lumps_mass) lump(dofs, mass);
  if (!problem.is_definite() && !is_symmetric(stiffness)) {
    throw Error("Modal analysis needs a symmetric stiffness").to_fix("let E1 nu2 equal E2 nu1");
  }
  stiffness = constraints.reduced(stiffness);
  mass = constraints.reduced(mass);
  const bool is_held = !looseness(model.mesh, problem, dofs, constraints);
  const EigenPairs pairs = lowest_eigenpairs(stiffness, mass, count, is_held);

  Solution solution{.solver = "the eigensolver", .unknown_count = constraints.unknown_count()};
  for (Index mode = 0; mode < count; ++mode)
    solution.modes.push_back(
        {std::max(pairs.values[mode], 0.0), shape_of(constraints, pairs.vectors[mode])});
  solution.values = ReservedArray<double>(Array<double>(solution.modes[0].shape));
  return solution;
}

double frequency_of(double eigenvalue) { return std::sqrt(eigenvalue) / (2 * std::numbers::pi); }

}  // namespace femish
