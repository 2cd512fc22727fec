#include "basis/quadrature.hpp"

#include <cmath>
#include <numbers>
#include <utility>

namespace femish {
namespace {

// On [0, 1]. Newton's method finds each root t of the Legendre polynomial P_n, and its weight is
// 1 / ((1 - t^2) P_n'(t)^2).
Quadrature gauss_legendre(int n) {
  Quadrature rule;
  for (int root = 0; root < n; ++root) {
    double t = -std::cos(std::numbers::pi * (root + 0.75) / (n + 0.5));
    double slope = 1;
    for (int iteration = 0; iteration < 8; ++iteration) {
      double lower = 1;
      double value = t;
      for (int k = 2; k <= n; ++k) {
        lower = std::exchange(value, ((2 * k - 1) * t * value - (k - 1) * lower) / k);
      }
      slope = n * (lower - t * value) / (1 - t * t);
      t -= value / slope;
    }
    rule.push_back({{(1 + t) / 2}, 1 / ((1 - t * t) * slope * slope)});
  }
  return rule;
}

Quadrature triangle_rule(int count) {
  Quadrature rule;
  const auto add_centre = [&](double weight) { rule.push_back({{1.0 / 3, 1.0 / 3}, weight}); };
  const auto add_three = [&](double a, double weight) {
    for (const Xi& xi : {Xi{a, a}, Xi{1 - 2 * a, a}, Xi{a, 1 - 2 * a}})
      rule.push_back({xi, weight});
  };
  if (count == 1) {
    add_centre(0.5);
  } else if (count == 3) {
    add_three(0.5, 1.0 / 6);
  } else if (count == 4) {
    add_centre(-27.0 / 96);
    add_three(0.2, 25.0 / 96);
  } else {
    const double root = std::sqrt(15.0);
    add_centre(9.0 / 80);
    add_three((6 - root) / 21, (155 - root) / 2400);
    add_three((6 + root) / 21, (155 + root) / 2400);
  }
  return rule;
}

}  // namespace

Quadrature gauss_rule(const Basis& basis) {
  if (basis.shape == Basis::Shape::triangle) return triangle_rule(basis.gauss_counts[0]);
  Quadrature rule{{{}, 1}};
  for (int direction = 0; direction < basis.dimension; ++direction) {
    Quadrature product;
    for (const QuadraturePoint& factor : gauss_legendre(basis.gauss_counts[direction])) {
      for (QuadraturePoint point : rule) {
        point.xi[direction] = factor.xi[0];
        point.weight *= factor.weight;
        product.push_back(point);
      }
    }
    rule = std::move(product);
  }
  return rule;
}

Quadrature corner_rule(const Basis& basis) {
  Quadrature rule;
  for (const auto& [i, j, k] : local_places(basis)) {
    rule.push_back({{1.0 * i, 1.0 * j, 1.0 * k}, 1.0 / basis.node_count()});
  }
  return rule;
}

}  // namespace femish
