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

}  // namespace femish
