#pragma once

#include <string_view>

#include "core/array.hpp"
#include "core/index.hpp"

namespace femish {

/// Every storage format keeps a matrix in the same three arrays, which the NISR_, NISC_ and NZ_
/// parameters size. The formats derive from this and say what the arrays hold.
struct MatrixArrays {
  Index row_count = 0;
  Index column_count = 0;
  Array<Offset> row_index;    ///< CMISS's ISR
  Array<Index> column_index;  ///< CMISS's ISC
  Array<double> values;
};

/// How many entries ahead the kernels ask for these arrays. Left to itself, the hardware prefetcher
/// does not keep the memory busy.
inline constexpr Index prefetch_distance = 768;

/// Throws an Error that begins with `task` unless the matrix is square.
void require_square(const MatrixArrays& matrix, std::string_view task);

}  // namespace femish
