#include "solvers/profile/pivot_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace femish::profile {
namespace {

using Limits = std::numeric_limits<double>;

/// The last pivot of a singular matrix gathers the rounding errors of all the equations.
double tolerance_for(Index order) { return 4 * Limits::epsilon() * std::max(order, 16); }

}  // namespace

PivotCheck::PivotCheck(const CompressedRowMatrix& matrix,
                       std::function<std::string(Index)> name_equation)
    : scales_(equilibration_of(matrix)),
      name_equation_(std::move(name_equation)),
      tolerance_(tolerance_for(matrix.row_count)) {
  for (Index row = 0; row < matrix.row_count; ++row) {
    for (const double value : matrix.values_of(row)) {
      if (std::isfinite(value)) continue;
      throw Error(fmt::format("The matrix is not finite at {}", name_of(row)))
          .because(fmt::format("Its row holds the value {}", value))
          .to_fix("check the material values and the elements there");
    }
  }
}

bool PivotCheck::accepts(double pivot, Index column) const {
  return std::isfinite(pivot) && std::abs(pivot) * scales_.columns[column] > tolerance_;
}

Error PivotCheck::failure(Index equation, double pivot, bool pivoted) const {
  if (!std::isfinite(pivot)) {
    return Error(fmt::format("The pivot at {} is not finite", name_of(equation)))
        .because("The factors overflowed")
        .to_fix("choose units that bring the matrix's entries nearer to 1");
  }
  Error error(fmt::format("Zero pivot at {}", name_of(equation)));
  if (pivoted) {
    return std::move(error)
        .because("The matrix is singular")
        .to_fix("fix enough values to hold every part of the model");
  }
  return std::move(error)
      .because("The matrix is singular, or else it needs pivoting")
      .to_fix("fix enough values to hold every part of the model; for pivoting, use format slab");
}

std::string PivotCheck::name_of(Index equation) const {
  return name_equation_ ? name_equation_(equation) : fmt::format("equation {}", equation + 1);
}

}  // namespace femish::profile
