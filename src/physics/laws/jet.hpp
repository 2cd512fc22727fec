#pragma once

#include <array>
#include <cmath>

#include "core/point.hpp"

namespace femish::finite {

// Those of points, which the ones below would hide.
using femish::operator+;
using femish::operator-;
using femish::operator*;

/// The six components of a symmetric tensor, in the order 11, 22, 33, 12, 13, 23.
template <class Component>
using Symmetric = std::array<Component, 6>;

/// A function of the six strain components, with its first and second derivatives. Arithmetic
/// applies the chain rule, so a formula written in jets is differentiated exactly.
struct Jet {
  double value = 0;
  Symmetric<double> gradient{};
  std::array<double, 21> curvatures{};  ///< the lower triangle of the Hessian, by rows

  static Jet variable(double value, int component) {
    Jet jet{value};
    jet.gradient[component] = 1;
    return jet;
  }

  double hessian(int i, int j) const {
    return curvatures[i > j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i];
  }

  /// Adds `weight` times the symmetric product of two gradients to the Hessian.
  void add_curvature(double weight, const Symmetric<double>& a, const Symmetric<double>& b) {
    for (int i = 0; i < 6; ++i) {
      for (int j = 0; j <= i; ++j)
        curvatures[i * (i + 1) / 2 + j] += weight * (a[i] * b[j] + b[i] * a[j]);
    }
  }
};

/// The jet with this value whose derivatives are those of x a + y b.
inline Jet combined(double value, double x, const Jet& a, double y, const Jet& b) {
  Jet sum = a;
  sum.value = value;
  for (int i = 0; i < 6; ++i) sum.gradient[i] = x * a.gradient[i] + y * b.gradient[i];
  for (int i = 0; i < 21; ++i) sum.curvatures[i] = x * a.curvatures[i] + y * b.curvatures[i];
  return sum;
}

inline Jet operator+(const Jet& a, const Jet& b) { return combined(a.value + b.value, 1, a, 1, b); }
inline Jet operator-(const Jet& a, const Jet& b) {
  return combined(a.value - b.value, 1, a, -1, b);
}

inline Jet operator*(const Jet& a, const Jet& b) {
  Jet product = combined(a.value * b.value, b.value, a, a.value, b);
  product.add_curvature(1, a.gradient, b.gradient);
  return product;
}

inline Jet operator*(double a, Jet b) {
  b.value *= a;
  for (double& entry : b.gradient) entry *= a;
  for (double& entry : b.curvatures) entry *= a;
  return b;
}

/// f(x), given f, f' and f'' at x.
inline Jet composed(const Jet& x, double value, double slope, double curvature) {
  Jet result = slope * x;
  result.value = value;
  result.add_curvature(curvature / 2, x.gradient, x.gradient);
  return result;
}

inline Jet operator+(Jet a, double b) {
  a.value += b;
  return a;
}
inline Jet operator-(const Jet& a, double b) { return a + -b; }
inline Jet operator-(double a, const Jet& b) { return -1 * b + a; }

inline Jet pow(const Jet& x, double n) {
  const double power = std::pow(x.value, n - 2);
  return composed(x, power * x.value * x.value, n * power * x.value, n * (n - 1) * power);
}

inline Jet exp(const Jet& x) {
  const double value = std::exp(x.value);
  return composed(x, value, value, value);
}

inline Jet log(const Jet& x) {
  return composed(x, std::log(x.value), 1 / x.value, -1 / (x.value * x.value));
}

inline Jet sqrt(const Jet& x) {
  const double root = std::sqrt(x.value);
  return composed(x, root, 0.5 / root, -0.25 / (root * x.value));
}

inline Jet square(const Jet& x) { return composed(x, x.value * x.value, 2 * x.value, 2); }
inline Jet operator/(const Jet& a, const Jet& b) { return a * pow(b, -1); }

}  // namespace femish::finite
