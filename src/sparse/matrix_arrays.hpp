#pragma once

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

}  // namespace femish
