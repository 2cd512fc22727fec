#pragma once

#include <vector>

#include "sparse/compressed_row.hpp"

namespace femish {

/// A dense block of a sparse elimination: its pivots, and the later unknowns that they touch.
struct Front {
  std::vector<Index> unknowns;  ///< the pivots first
  Index pivot_count = 0;
  Index child_count = 0;  ///< the latest fronts whose remainders are still waiting are its children
};

/// In the order of elimination, by nested dissection. The pattern must be symmetric. An unknown
/// whose diagonal is 0, such as a pressure, waits until half of its neighbours have gone.
std::vector<Front> plan_fronts(const CompressedRowMatrix& matrix);

}  // namespace femish
