#pragma once

#include <functional>
#include <string>

#include "core/error.hpp"
#include "sparse/compressed_row.hpp"

namespace femish::profile {

/// Decides which pivots are zero. Each is measured against the largest entry that its row had in
/// the matrix, so the units of the equations do not matter.
class PivotCheck {
 public:
  /// Throws an Error if the matrix has an entry that is not finite.
  PivotCheck(const CompressedRowMatrix& matrix, std::function<std::string(Index)> name_equation);

  /// A power of two that brings the largest entry of a row between 1 and 2, without rounding.
  double row_scale(Index row) const;

  /// `pivot` must have been multiplied by the scale of its row.
  bool accepts(double pivot) const;

  /// The Error for a pivot that was not accepted. `pivoted` tells whether others were sought.
  Error failure(Index equation, double pivot, bool pivoted) const;

 private:
  std::string name_of(Index equation) const;

  const CompressedRowMatrix& matrix_;
  std::function<std::string(Index)> name_equation_;
  double tolerance_;
};

}  // namespace femish::profile
