#pragma once

#include "physics/dofs.hpp"
#include "physics/hooke.hpp"

namespace femish {

/// A solution, with what gives it meaning.
struct SolvedState {
  const Mesh& mesh;
  const Problem& problem;
  const Dofs& dofs;
  std::span<const double> values;
  double time = 0;
  Index focus = no_index;  ///< an element, if results are wanted there alone
};

/// What an element itself has at a point, given its gathered parameters.
struct ElasticState {
  Voigt strain;  ///< as a tensor
  Voigt stress;
  double energy_density;
};

ElasticState elastic_state(const Problem& problem, const Material& material, FormPoint& point,
                           std::span<const double> local);

/// Quantities that come from the solution's derivatives jump between elements. Recovery fits each
/// element's with its own shape functions, by least squares, and averages the parameters that
/// elements share. The result is laid out as the solution is, with these widths:
enum class Derived {
  flux,    ///< -k grad u: three for each dependent variable
  stress,  ///< six
  strain,  ///< six
};

Array<double> recover(const SolvedState& state, Derived quantity);

/// What an element itself has, with the same widths, at each point of a map that has moved to it.
std::vector<double> own_values(const SolvedState& state, Derived quantity, ElementMap& map);

/// By element, whether it has a node at which a coefficient jumps. The quantities really are
/// discontinuous there, and an average would be wrong on both sides.
std::vector<bool> beside_material_jumps(const Mesh& mesh, const Problem& problem);

}  // namespace femish
