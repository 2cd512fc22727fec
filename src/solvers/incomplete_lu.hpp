#pragma once

#include <span>
#include <vector>

#include "sparse/compressed_row.hpp"

namespace femish {

/// ILU(0): (I + L) D (I + U) agrees with a square matrix wherever that has an entry, and on the
/// diagonal. It cannot break down. Pivots that vanish are replaced, and if the factors would
/// amplify rounding errors the diagonal is strengthened until they do not.
class IncompleteLu {
 public:
  /// The matrix must be finite, with no row of zeros.
  explicit IncompleteLu(const CompressedRowMatrix& matrix);

  /// z = (I + U)^-1 D^-1 (I + L)^-1 r
  void apply(std::span<const double> r, std::span<double> z) const;

 private:
  void factorise(const CompressedRowMatrix& matrix, std::span<const double> row_norms,
                 double shift);

  CompressedRowMatrix lower_;
  CompressedRowMatrix upper_;
  std::vector<double> inverse_pivots_;
};

}  // namespace femish
