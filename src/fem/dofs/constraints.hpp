#pragma once

#include <map>
#include <span>
#include <vector>

#include "core/lists.hpp"
#include "sparse/block_matrix.hpp"
#include "sparse/compressed_row.hpp"

namespace femish {

/// u = T x + g, which gives every dof u from the unknowns x. Fix, hold and tie dofs in any order,
/// and then `close`. Tied dofs share an unknown, and are all fixed if any of them is.
class Constraints {
 public:
  explicit Constraints(Index dof_count) : unknown_at_(dof_count) {}

  /// Where a dof is fixed twice, the later value holds.
  void fix(Index dof, double value = 0);
  /// Takes it out of the unknowns, but lets it follow a fixed dof to which it is tied.
  void hold(Index dof);
  /// u(dof) = coefficient * u(other). Ties that contradict each other hold their dofs.
  void tie(Index dof, Index other, double coefficient = 1);

  /// Numbers the unknowns in the order of their dofs.
  void close();
  /// Numbers them as their dofs first appear in this list, and holds any that it lacks.
  void close(std::span<const Index> order);

  Index size() const { return size_of(unknown_at_); }
  Index unknown_count() const { return size_of(dof_of_); }
  bool has_ties() const { return !coefficients_.empty(); }
  /// no_index for a dof that is fixed or held.
  Index unknown_at(Index dof) const { return unknown_at_[dof]; }
  bool is_fixed(Index dof) const { return unknown_at_[dof] == no_index; }
  /// The first of the unknown's dofs, whose coefficient is 1.
  Index dof_of(Index unknown) const { return dof_of_[unknown]; }
  double coefficient(Index dof) const { return has_ties() ? coefficients_[dof] : 1; }

  /// Puts g into the dofs that it fixes.
  void put_fixed_values(std::span<double> values) const;
  /// g
  Array<double> fixed_values() const;
  /// Gives the dofs that are tied to a fixed one their share of what it holds.
  void spread(std::span<double> values) const;

  /// u = T x
  void expand(std::span<const double> unknowns, std::span<double> values) const;
  /// T^T r
  std::vector<double> reduced(std::span<const double> residual) const;
  /// T^T K T, which is CMISS's GKK. A pattern gives a pattern.
  CompressedRowMatrix reduced(const CompressedRowMatrix& matrix) const;
  CompressedRowMatrix reduced(const BlockMatrix& matrix) const;
  /// The same, into a matrix that has the pattern for it.
  void reduce(const BlockMatrix& matrix, CompressedRowMatrix& into) const;

 private:
  /// u(dof) = coefficient * u(leader)
  struct Link {
    Index leader;
    double coefficient;
  };

  Link link_of(Index dof) const;
  template <class Matrix, class Visit>
  void for_each_in_row(const Matrix& matrix, Index unknown, Visit visit) const;
  template <class Matrix>
  CompressedRowMatrix reduced_matrix(const Matrix& matrix) const;
  template <class Matrix>
  void reduce_values(const Matrix& matrix, CompressedRowMatrix& into) const;

  Array<Index> unknown_at_;  ///< until it is closed, a mark for each dof
  Array<Index> dof_of_;
  std::vector<std::pair<Index, double>> fixed_;
  std::map<Index, Link> steps_;  ///< each leads to an earlier dof
  std::vector<double> coefficients_;
  IndexLists tied_;                                 ///< by unknown, its further dofs
  std::vector<std::pair<Index, Index>> followers_;  ///< each with the fixed dof that it follows
};

}  // namespace femish
