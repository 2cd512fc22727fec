#pragma once

#include <span>
#include <vector>

#include "sparse/block_matrix.hpp"

namespace femish {

/// S A S in single precision, for smoothing. S = D^-1/2 makes the diagonal 1, so that every entry
/// is in range whatever the units. Rows that are fixed have S = 0.
///
/// A scalar matrix with few stripes keeps those above the diagonal, as plain vectors with no
/// indices. Any other uses the pattern of A, which must outlive it.
class ScaledMatrix {
 public:
  /// A vector with a margin of zeros at each end, so that stripes can run past its ends.
  class Vector {
   public:
    Vector() = default;
    Vector(Index order, Index margin);
    float* data() { return entries_.data() + margin_; }
    const float* data() const { return entries_.data() + margin_; }

   private:
    Array<float> entries_;
    Index margin_ = 0;
  };

  /// Every step of a smoother has this form: y = old y + own x + load b + product A x.
  struct Weights {
    float old = 0;
    float own = 0;
    float load = 0;
    float product = 0;
  };

  /// A must be symmetric.
  ScaledMatrix(const BlockMatrix& matrix, std::span<const double> scales);

  Index order() const { return pattern_.row_count; }
  bool has_stripes() const { return !stripes_.empty(); }
  Offset value_count() const { return std::ssize(values_); }
  Vector zero_vector() const { return {order(), margin_}; }

  /// y must be neither x nor b. It is not read if its weight is 0.
  void combine(Weights weights, const Vector& x, const Vector& b, Vector& y) const;

  /// Lanczos's estimate, which is a few per cent too low.
  double largest_eigenvalue() const;

 private:
  void copy_stripes(std::span<const double> scales);
  void copy_blocks(std::span<const double> scales);
  void combine_stripes(Weights weights, const float* x, const float* b, float* y) const;

  const BlockMatrix& pattern_;
  std::vector<Index> stripes_;
  Index margin_ = 0;
  Offset stripe_length_ = 0;
  Array<float> values_;
};

}  // namespace femish
