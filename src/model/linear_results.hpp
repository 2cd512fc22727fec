#pragma once

#include <memory>

#include "mesh/sampled_field.hpp"
#include "model/analysis.hpp"
#include "physics/recovery.hpp"

namespace femish {

/// The chosen linear problem with its solution, which must have nodes.
SolvedState solved_state(const Model& model);

/// A result that is interpolated like the solution.
struct NodalResult {
  std::string name;
  std::vector<std::string> components;

  /// Gives the components for each parameter. The work is done at the first call.
  std::function<std::span<const double>()> parameters;
};

/// The solution's own come first: as many as `solution_count`.
struct LinearResults {
  std::vector<NodalResult> all;
  int solution_count;
};

LinearResults linear_results(const SolvedState& state, std::span<const Mode> modes);

/// The same, to be sampled anywhere.
std::vector<SampledField> sampled(const SolvedState& state, const LinearResults& results);

/// What enters through the boundary at each dof, and the part of that which conditions apply.
/// The two differ, by the reaction, only where a value is fixed.
struct BoundaryForces {
  Array<double> total;
  Array<double> applied;
};

BoundaryForces boundary_forces(const SolvedState& state, std::span<const double> rates, double lag);
BoundaryForces boundary_forces(const Model& model);

/// As `fem list nodes reaction` shows them: `total`, except that cm leaves a scalar equation's
/// source out of the reactions of a static problem.
Array<double> listed_forces(const Model& model);

}  // namespace femish
