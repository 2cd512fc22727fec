#pragma once

#include <functional>
#include <span>
#include <vector>

#include "sparse/compressed_row.hpp"

// How a residual is judged.
//
// A penalty, a large film coefficient or a stiff material makes some rows far larger than the rest,
// and |b - A x| / |b| then sees those alone. Scaling the rows is no cure, since it hides the
// balance of a stiff part that floats in a soft one. So the residual is left whole, and is measured
// against the load as it would be if no row were stiff. Rounding in the stiff rows may keep it
// above that. It then counts for no more than the relative change in x that solving for it makes.

namespace femish {

/// Rows whose sizes differ by more than this are stiff.
inline constexpr double stiff_contrast = 256;

/// The softest row is at a corner. An ordinary one is about this many times its size.
inline constexpr double ordinary_contrast = 4;

/// What a residual is divided by.
struct Yardstick {
  double length = 0;  ///< |b|, unless there are stiff rows
  bool has_stiff_rows = false;
};

/// `row_sizes` may be norms or diagonal entries. Zeros among them are passed over.
Yardstick yardstick_for(std::span<const double> load, std::span<const double> row_sizes);

/// The 2-norm, with squares that neither overflow nor vanish.
double norm_of(std::span<const double> vector);

/// |b - A x| / |b|; 0 for a zero load.
double relative_residual(const CompressedRowMatrix& matrix, std::span<const double> load,
                         std::span<const double> solution);

/// The 1-norm of each row.
std::vector<double> row_sizes_of(const CompressedRowMatrix& matrix);

/// The check on a direct solve: `relative_residual`, but judged as above if there are stiff rows.
/// `solve` uses the factors, and is called only if there are, and the residual is above
/// `tolerance`.
double judged_residual(const CompressedRowMatrix& matrix, std::span<const double> row_sizes,
                       std::span<const double> load, std::span<const double> solution,
                       double tolerance,
                       const std::function<std::vector<double>(std::span<const double>)>& solve);

}  // namespace femish
