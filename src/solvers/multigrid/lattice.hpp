#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "sparse/block_matrix.hpp"

namespace femish {

/// Linear interpolation along one direction of a grid. Every other point is coarse, and so is the
/// last; an odd number of cells ends with a coarse one of three.
struct Halving {
  /// The value of a coarse point's function at a fine point.
  struct Term {
    Index point;
    float weight;
  };

  explicit Halving(Index count);

  Index fine_count() const { return size_of(parents); }
  Index coarse_count() const { return size_of(children); }

  std::vector<std::vector<Term>> children;   ///< by coarse point
  std::vector<std::array<Term, 2>> parents;  ///< by fine point
};

/// Geometric coarsening, for a scalar matrix whose points form a full grid, numbered line by line
/// and coupled only within cells. The grid may be curved. P is a tensor product, and is not stored.
class Lattice {
 public:
  /// The grid that the first row suggests, unless it is too thin to halve. A plane grid has one
  /// point in its second direction.
  static std::optional<Lattice> suggested_by(const BlockMatrix& matrix);

  const std::array<Halving, 3>& directions() const { return directions_; }

  /// Makes P S_fine^-1 P S_coarse, to go between levels that are scaled so.
  void rescale(std::span<const double> fine_scales, std::span<const double> coarse_scales);

  /// fine += P coarse
  void add_interpolated(const float* coarse, float* fine) const;

  /// coarse = P^T fine
  void restrict(const float* fine, float* coarse) const;

 private:
  explicit Lattice(std::array<Halving, 3> directions) : directions_(std::move(directions)) {}

  std::array<Halving, 3> directions_;
  Array<float> fine_factors_;
  Array<float> coarse_factors_;
};

/// P^T A P, without the rows and columns where `scales` is 0. Nothing if some row does not fit the
/// lattice. With `must_be_even`, nothing either if the couplings depend much on direction or jump
/// from point to point, since only aggregates can follow those.
std::optional<BlockMatrix> galerkin_product(const BlockMatrix& matrix,
                                            std::span<const double> scales, const Lattice& lattice,
                                            bool must_be_even);

}  // namespace femish
