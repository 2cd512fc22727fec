#pragma once

#include <span>

#include "core/index.hpp"

namespace femish::finite {

/// Rows of an element's matrix are padded to a multiple of this.
inline constexpr Index row_padding = 8;

/// C += A^T B, where row r of A starts at `left[r]` and has `height` entries, and the rows of B
/// and C have `width`, which is padded. This is most of the work in an element's matrix.
void add_block_product(std::span<const double* const> left, Index height, const double* right,
                       Index width, double* result);

}  // namespace femish::finite
