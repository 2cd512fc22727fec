#pragma once

#include <span>

#include "core/index.hpp"

namespace femish {

/// The width of a product must be a multiple of this.
constexpr Index padded_width(Index width) { return (width + 7) / 8 * 8; }

/// C += A^T B, for blocks too small to be worth a call to the BLAS and its threads.
struct BlockProduct {
  std::span<const double* const> left;  ///< the rows of A
  const double* right;
  double* result;
  Index height;  ///< of C
  Index width;
  Index stride;         ///< between the rows of B, and between those of C
  Index left_skip = 0;  ///< entries to pass over at the start of each row of A
};

void add(const BlockProduct& product);

}  // namespace femish
