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
  Constraints(const Mesh& mesh, const Dofs& dofs, std::span<const FixedValue> fixed_values);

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

  /// The dofs of a connected piece in which nothing is fixed; empty if there is no such piece.
  std::vector<Index> loose_piece(const CompressedRowMatrix& pattern) const;

 private:
  void number_unknowns();

  std::vector<Index> unknown_at_;
  std::vector<Index> dof_of_;
  Array<double> values_;  ///< 0 at the unknowns
};

}  // namespace femish
