#pragma once

#include <span>
#include <vector>

#include "basis/quadrature.hpp"

namespace femish {

/// A basis's shape functions N and their derivatives dN/dxi, at the points of a rule.
class ShapeTable {
 public:
  ShapeTable(const Basis& basis, Quadrature rule);
  explicit ShapeTable(const Basis& basis) : ShapeTable(basis, gauss_rule(basis)) {}

  int dimension() const { return dimension_; }
  int node_count() const { return node_count_; }
  int point_count() const { return static_cast<int>(rule_.size()); }
  double weight(int point) const { return rule_[point].weight; }

  /// One number for each local node.
  std::span<const double> values(int point) const { return rows_[point][0]; }
  std::span<const double> derivatives(int point, int direction) const {
    return rows_[point][1 + direction];
  }

 private:
  int dimension_;
  int node_count_;
  Quadrature rule_;
  std::vector<std::array<std::vector<double>, 4>> rows_;
};

}  // namespace femish
