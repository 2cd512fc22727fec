#pragma once

#include <span>
#include <type_traits>

#include "core/array.hpp"
#include "core/index.hpp"

namespace femish {

/// P, which interpolates from the points of a coarse level to those of a fine one. It is stored as
/// compressed rows of dense blocks, and each block row by row.
struct Prolongation {
  int fine_size = 1;    ///< the rows of a block
  int coarse_size = 1;  ///< its columns
  Index coarse_count = 0;
  Array<Offset> starts;  ///< by fine point, and one more
  Array<Index> coarse_points;
  Array<float> values;
  Array<float> scratch;  ///< of `restrict`

  Index fine_count() const { return size_of(starts) - 1; }

  /// Makes it S_fine^-1 P S_coarse, to go between levels that are scaled so.
  void rescale(std::span<const double> fine_scales, std::span<const double> coarse_scales);

  /// fine += P coarse
  void add_interpolated(const float* coarse, float* fine) const;

  /// coarse = P^T fine
  void restrict(const float* fine, float* coarse);
};

/// Calls `body(rows, columns)`, with the shape of P's blocks as constants.
template <class Body>
void with_block_shape(const Prolongation& shape, Body body) {
  using One = std::integral_constant<int, 1>;
  using Three = std::integral_constant<int, 3>;
  using Six = std::integral_constant<int, 6>;
  if (shape.fine_size == 1) return body(One(), One());
  if (shape.fine_size == 2) return body(std::integral_constant<int, 2>(), Three());
  if (shape.coarse_size == 3) return body(Three(), Three());
  if (shape.fine_size == 3) return body(Three(), Six());
  body(Six(), Six());
}

}  // namespace femish
