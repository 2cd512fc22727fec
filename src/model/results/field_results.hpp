#pragma once

#include <memory>

#include "fem/solving/recovery.hpp"
#include "mesh/sampled_field.hpp"
#include "model/analysis.hpp"

namespace femish {

/// The chosen linear problem with its solution, which must have nodes.
SolvedState solved_state(const Model& model);

/// A result that is interpolated like the solution.
struct NodalResult {
  std::string name;
  std::vector<std::string> components;

  /// Gives the components for each parameter. The work is done at the first call.
  std::function<std::span<const double>()> parameters;
  std::optional<Derived> derived;  ///< what they are recovered from, if they are
};

/// The solution's own come first: as many as `solution_count`.
struct FieldResults {
  std::vector<NodalResult> all;
  int solution_count;
};

FieldResults field_results(const SolvedState& state, std::span<const Mode> modes);

/// The same, to be sampled anywhere.
std::vector<SampledField> sampled(const SolvedState& state, const FieldResults& results);

BoundaryForces boundary_forces(const Model& model);

/// As `fem list nodes reaction` shows them: `total`, except that cm leaves a scalar equation's
/// source out of the reactions of a static problem.
Array<double> listed_forces(const Model& model);

}  // namespace femish
