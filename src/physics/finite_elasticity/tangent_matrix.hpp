#pragma once

#include "fem/dofs/constraints.hpp"
#include "physics/finite_elasticity/layout.hpp"

namespace femish::finite {

/// The tangent over the unknowns, CMISS's GKK, with what it needs to be solvable.
class TangentMatrix {
 public:
  /// It refers to the constraints.
  TangentMatrix(const Layout& layout, const Constraints& constraints);

  const CompressedRowMatrix& matrix() const { return matrix_; }

  /// The unknowns before it are coordinates.
  Index first_pressure() const { return first_pressure_; }

  /// The tangent over every dof, set to 0 for an assembly.
  BlockMatrix& cleared();

  /// Takes that over to the unknowns. One that nothing depends on, such as the pressure in an
  /// element that cannot move, gets the equation "no change". Returns those unknowns.
  std::vector<Index> reduce();

  /// Lets the material give a little, in the tangent alone. A pattern of pressure that does no work
  /// then stays as it is, and the solution is otherwise the same.
  void relax_constraint();

 private:
  double& diagonal(Index row);

  const Constraints& constraints_;
  BlockMatrix by_dof_;
  CompressedRowMatrix matrix_;
  Index first_pressure_ = 0;
};

}  // namespace femish::finite
