#pragma once

#include "fem/dofs/version_ties.hpp"
#include "physics/fitting/fit.hpp"

namespace femish {

/// What one problem of a fit solves for: changes to every number that its variables store, of which
/// those that are tied share an unknown, and those that act on no part, or are fixed, have none.
class FitSpace {
 public:
  FitSpace(const Mesh& mesh, const Fit& fit, const FitProblem& problem,
           const VersionMapping* mapping);

  const Constraints& constraints() const { return constraints_; }

  /// By part, then by variable: the dof of each shape function that is present there.
  const Stencils& stencils() const { return stencils_; }

  /// Ascending.
  std::vector<Index> parts_with(std::span<const Index> unknowns) const;

  void add(std::span<const double> update, Nodes& nodes) const;

 private:
  std::vector<Variable> variables_;  ///< by axis
  std::vector<int> axes_;            ///< of the problem's variables
  Space space_;
  Stencils stencils_;
  Constraints constraints_;
};

}  // namespace femish
