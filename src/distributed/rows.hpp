#pragma once

#include "distributed/part.hpp"
#include "distributed/petsc.hpp"
#include "fem/assembly/system.hpp"

namespace femish::distributed {

/// One rank's rows of K u = f: those of the nodes that it owns. It assembles every element that
/// touches them, ghosts too, so no entries pass between ranks.
///
/// A fixed dof keeps a row, which holds only its diagonal and no load, so that every block is
/// whole. The residual is then that over the unknowns.
class Rows {
 public:
  /// These must outlive it.
  Rows(const Part& part, const Discretisation& on);

  /// Over all ranks. The entries are those of GK, in which nothing is fixed.
  struct Counts {
    Offset dofs = 0;
    Offset unknowns = 0;
    Offset entries = 0;
  };
  const Counts& counts() const { return counts_; }
  Index row_count() const { return size_of(load_); }

  /// Gives `values` every dof that the rank holds, ghosts and fixed ones too.
  Convergence solve(Algorithm algorithm, double tolerance, Array<double>& values) const;

 private:
  void number_parameters();
  void fix_values(const Discretisation& on);
  void allocate(const BlockMatrix& matrix);
  void add_row(const BlockMatrix& matrix, Index parameter);
  std::vector<Numbers> rigid_modes(const Discretisation& on) const;

  bool owns(Index parameter) const {
    return global_[parameter] >= first_ && global_[parameter] < first_ + size_of(own_);
  }
  Index global_dof(Index dof) const { return global_[dof / width_] * width_ + dof % width_; }
  Index row_of(Index dof) const { return global_dof(dof) - first_ * width_; }

  const Part& part_;
  const Space& space_;
  int width_;
  Counts counts_;
  Multigrid multigrid_ = Multigrid::aggregation;

  std::vector<Index> own_;     ///< parameters
  Index first_ = 0;            ///< the global place of the first of those
  std::vector<Index> global_;  ///< by parameter

  std::vector<bool> is_fixed_;  ///< by dof
  std::vector<bool> is_idle_;   ///< by parameter: all its components are fixed
  Array<double> fixed_values_;  ///< by dof

  std::optional<SharedMatrix> matrix_;
  Numbers load_;  ///< by row
  Numbers block_row_;
  std::vector<Index> block_columns_;
};

}  // namespace femish::distributed
