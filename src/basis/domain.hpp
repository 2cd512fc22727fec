#pragma once

#include "basis/quadrature.hpp"

namespace femish {

/// The highest power of each coordinate in a polynomial, or the orders of a derivative.
using Degrees = std::array<int, 3>;

Degrees degrees_of(const Basis& basis);

/// The reference shape of an element, or of one of its sides, with coordinates of its own.
class Domain {
 public:
  /// The `side` that stands for the element itself.
  static constexpr int whole = -1;

  Domain(const Basis& basis, int side);

  int dimension() const { return dimension_; }

  /// From its own coordinates to the element's, and back.
  Xi xi_at(const Xi& own) const;
  Xi own_at(const Xi& xi) const;

  /// Covers the domain with the unit box, by collapsing it onto any simplex. That raises no degree.
  Xi xi_from_box(Xi u) const;

  /// Those of a polynomial in the element's xi, when it is confined to the domain.
  Degrees own_degrees(const Degrees& in_element) const;

 private:
  int dimension_;
  int simplex_dimension_;
  Xi origin_{};
  std::array<Xi, 3> tangents_{Xi{1, 0, 0}, Xi{0, 1, 0}, Xi{0, 0, 1}};
  std::array<int, 3> directions_{0, 1, 2};  ///< the xi that equals each coordinate of its own
};

}  // namespace femish
