#include "basis/domain.hpp"

#include "core/point.hpp"

namespace femish {

Degrees degrees_of(const Basis& basis) {
  Degrees degrees = basis.steps;
  for (int i = 0; i < basis.dimension; ++i) {
    if (basis.slopes[i] != Slopes::none) degrees[i] = basis.slopes[i] == Slopes::both ? 3 : 2;
  }
  return degrees;
}

Domain::Domain(const Basis& basis, int side)
    : dimension_(basis.dimension), simplex_dimension_(basis.simplex_dimension) {
  if (side == whole) return;
  const Side shape = sides_of(basis)[side];
  dimension_ = shape.dimension;
  simplex_dimension_ = shape.is_triangle ? 2 : 0;
  origin_ = shape.origin;
  for (int i = 0; i < dimension_; ++i) {
    tangents_[i] = shape.tangents[i];
    directions_[i] = tangents_[i][2] > 0 ? 2 : tangents_[i][1] > 0 ? 1 : 0;
  }
}

Xi Domain::xi_at(const Xi& own) const {
  Xi xi = origin_;
  for (int i = 0; i < dimension_; ++i) xi = xi + own[i] * tangents_[i];
  return xi;
}

Xi Domain::own_at(const Xi& xi) const {
  Xi own{};
  for (int i = 0; i < dimension_; ++i) own[i] = xi[directions_[i]];
  return own;
}

Xi Domain::xi_from_box(Xi u) const {
  for (int i = 0; i < simplex_dimension_; ++i) {
    for (int later = i + 1; later < simplex_dimension_; ++later) u[i] *= 1 - u[later];
  }
  return xi_at(u);
}

Degrees Domain::own_degrees(const Degrees& in_element) const {
  Degrees degrees{};
  for (int i = 0; i < dimension_; ++i) degrees[i] = in_element[directions_[i]];
  return degrees;
}

}  // namespace femish
