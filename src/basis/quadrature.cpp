#include "basis/quadrature.hpp"

#include <algorithm>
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

// Points are given by their volume coordinates, and taken in every distinct order.
Quadrature tetrahedron_rule(int count) {
  Quadrature rule;
  const auto add = [&](std::array<double, 4> coordinates, double weight) {
    std::sort(coordinates.begin(), coordinates.end());
    do {
      rule.push_back({{coordinates[0], coordinates[1], coordinates[2]}, weight});
    } while (std::next_permutation(coordinates.begin(), coordinates.end()));
  };
  const auto add_four = [&](double a, double weight) { add({a, a, a, 1 - 3 * a}, weight); };
  if (count == 1) {
    add_four(0.25, 1.0 / 6);
  } else if (count == 4) {
    add_four((5 - std::sqrt(5.0)) / 20, 1.0 / 24);
  } else {
    add_four(0.31088591926330060980, 0.018781320953002641800);
    add_four(0.092735250310891226402, 0.012248840519393658257);
    const double a = 0.045503704125649649492;
    add({a, a, 0.5 - a, 0.5 - a}, 0.0070910034628469110730);
  }
  return rule;
}

}  // namespace

bool has_simplex_rule(int dimension, int point_count) {
  return point_count == 1 || point_count == 4 ||
         (dimension == 2 ? point_count == 3 || point_count == 7 : point_count == 14);
}

Quadrature gauss_rule(const Basis& basis) {
  Quadrature rule = basis.simplex_dimension == 2   ? triangle_rule(basis.gauss_counts[0])
                    : basis.simplex_dimension == 3 ? tetrahedron_rule(basis.gauss_counts[0])
                                                   : Quadrature{{{}, 1}};
  for (int direction = basis.simplex_dimension; direction < basis.dimension; ++direction) {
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

Quadrature side_rule(const Basis& basis, const Side& side) {
  Basis shape =
      side.is_triangle ? Basis::simplex(2, basis.steps[0]) : Basis{.dimension = side.dimension};
  for (int i = 0; i < side.dimension && !side.is_triangle; ++i) {
    const int along =
        static_cast<int>(std::max_element(side.tangents[i].begin(), side.tangents[i].end()) -
                         side.tangents[i].begin());
    shape.gauss_counts[i] =
        along < basis.simplex_dimension ? basis.steps[along] + 1 : basis.gauss_counts[along];
  }
  Quadrature rule = gauss_rule(shape);
  for (QuadraturePoint& point : rule) point.xi = side.xi_at(point.xi);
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
