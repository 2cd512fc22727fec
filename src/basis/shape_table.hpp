#pragma once

#include <span>
#include <vector>

#include "basis/quadrature.hpp"

namespace femish {

/// A basis's nodal shape functions N and their derivatives dN/dxi, at the points of a rule.
class ShapeTable {
 public:
  ShapeTable(const Basis& basis, const Quadrature& rule);

  /// One number for each of parameters_of(basis).
  std::span<const double> values(int point) const { return row(4 * point); }
  std::span<const double> derivatives(int point, int direction) const {
    return row(4 * point + 1 + direction);
  }

 private:
  std::span<const double> row(int number) const { return {rows_.data() + number * width_, width_}; }

  std::size_t width_;
  std::vector<double> rows_;
};

}  // namespace femish
