#pragma once

#include "core/error.hpp"
#include "model/analysis.hpp"
#include "physics/assembly.hpp"

namespace femish {

/// Solves by the settings in force, and keeps the solution only if it is sound.
void solve(Model& model, const Warn& warn);

/// A* and b*: the equations of the substructure's unknowns, by ascending node number, once all the
/// others are eliminated. Nothing need be fixed.
LinearSystem condense(Model& model, const Warn& warn);

/// The solution at each node; NaN at a node outside every element.
std::vector<double> nodal_solution(const Model& model);

/// The solution as each element interpolates it.
class ElementSolution {
 public:
  explicit ElementSolution(const Model& model);

  /// What the shape functions of the element's own basis multiply. False outside the problem's
  /// region.
  bool gather(Index element, std::vector<double>& parameters) const;

 private:
  Dofs dofs_;
  std::span<const double> values_;
};

}  // namespace femish
