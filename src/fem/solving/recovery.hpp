#pragma once

#include "fem/problem/equation.hpp"

namespace femish {

/// A solution, with what gives it meaning.
struct SolvedState {
  const Mesh& mesh;
  const Problem& problem;
  const Space& space;
  std::span<const double> values;
  double time = 0;
  Index focus = no_index;  ///< an element, if results are wanted there alone

  Discretisation on() const { return {mesh, problem, space, time}; }
};

/// Quantities that come from the solution's derivatives jump between elements. Recovery fits each
/// element's with its own shape functions, by least squares, and averages the parameters that
/// elements share. The result has the quantity's components for each parameter.
Array<double> recover(const SolvedState& state, const Derived& quantity);

/// What an element itself has at each point of a map that has moved to it.
std::vector<double> own_values(const SolvedState& state, const Derived& quantity, ElementMap& map);

/// By element, whether it has a node at which a coefficient jumps. The quantities really are
/// discontinuous there, and an average would be wrong on both sides.
std::vector<bool> beside_material_jumps(const Mesh& mesh, const Problem& problem);

}  // namespace femish
