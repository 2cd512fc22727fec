#pragma once

#include <functional>
#include <string>

#include "core/error.hpp"
#include "sparse/equilibration.hpp"

namespace femish::profile {

/// Decides which pivots are zero. Each is measured in the equilibrated matrix, so the units of the
/// equations and of the unknowns do not matter.
class PivotCheck {
 public:
  /// Throws an Error if the matrix has an entry that is not finite.
  PivotCheck(const CompressedRowMatrix& matrix, std::function<std::string(Index)> name_equation);

  /// A power of two by which to multiply a row, without rounding.
  double row_scale(Index row) const { return scales_.rows[row]; }

  /// `pivot` must have been multiplied by the scale of its row.
  bool accepts(double pivot, Index column) const;

  /// The Error for a pivot that was not accepted. `pivoted` tells whether others were sought.
  Error failure(Index equation, double pivot, bool pivoted) const;

 private:
  std::string name_of(Index equation) const;

  Equilibration scales_;
  std::function<std::string(Index)> name_equation_;
  double tolerance_;
};

}  // namespace femish::profile
