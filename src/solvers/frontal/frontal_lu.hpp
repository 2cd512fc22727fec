#pragma once

#include <optional>

#include "solvers/frontal/fronts.hpp"

namespace femish {

/// Multifrontal LU for a matrix whose pattern is symmetric and whose values change. The order is
/// planned once and pivots are exchanged only within a front, so that factorising again allocates
/// nothing and is several times quicker than UMFPACK. The price is that it can be unstable: check
/// what it returns.
class FrontalLu {
 public:
  explicit FrontalLu(const CompressedRowMatrix& matrix);

  /// Of S A S, with S the diagonal matrix of `scales`. False if a pivot vanishes.
  bool factorise(const CompressedRowMatrix& matrix, std::span<const double> scales);

  /// Replaces b by y, where S A S y = b.
  void solve(std::span<double> values) const;

  /// Nothing if a pivot was taken from off the diagonal, since the signs then mean nothing.
  std::optional<Index> negative_pivot_count() const;

 private:
  struct Remainder {
    std::span<const Index> unknowns;
    Offset start;
  };

  void assemble(Index place, const CompressedRowMatrix& matrix, std::span<const double> scales);
  bool eliminate(Index place);
  bool take_pivot(Index place, Index pivot, Index panel, std::span<const double* const> lower_rows,
                  std::span<const double* const> upper_rows);
  void set_aside(Index place);

  std::vector<Front> fronts_;
  std::vector<Index> front_of_;  ///< in which each unknown is a pivot
  Array<Offset> mirrors_;        ///< for each entry (i, j), the place of (j, i)

  /// Front by front: the columns of L, negated, and the rows of U, each as long as the stride.
  std::vector<Offset> starts_;
  Array<double> lower_;
  Array<double> upper_;
  std::vector<std::vector<Index>> columns_;  ///< each front's unknowns, after the exchanges

  Array<double> dense_;  ///< the present front, by rows
  std::vector<Index> local_;
  std::vector<Remainder> remainders_;
  Array<double> stack_;
};

}  // namespace femish
