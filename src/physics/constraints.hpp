#pragma once

#include <span>
#include <vector>

#include "physics/assembly.hpp"

namespace femish {

/// Splits the dofs into fixed values and unknowns, which keep their order.
class Constraints {
 public:
  /// Nothing is fixed.
  explicit Constraints(Index dof_count);
  Constraints(const Mesh& mesh, const Problem& problem, const Dofs& dofs, double time = 0);

  Index unknown_count() const { return size_of(dof_of_); }
  Index dof_of(Index unknown) const { return dof_of_[unknown]; }

  /// no_index for a fixed dof.
  Index unknown_at(Index dof) const { return unknown_at_[dof]; }

  /// The rows and columns of the unknowns, from a matrix or a pattern: CMISS's GKK.
  CompressedRowMatrix reduced(const CompressedRowMatrix& matrix) const;

  /// f - K u in the rows of the unknowns, where u holds only the fixed values: CMISS's GRR.
  Array<double> reduced_load(const CompressedRowMatrix& matrix, std::span<const double> load) const;

  /// Every dof's value.
  Array<double> expanded(std::span<const double> unknowns) const;

  /// The fixed values, with 0 at the unknowns.
  std::span<const double> fixed_values() const { return values_; }

 private:
  void number_unknowns();

  std::vector<Index> unknown_at_;
  std::vector<Index> dof_of_;
  Array<double> values_;
};

}  // namespace femish
