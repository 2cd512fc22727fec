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
  Symmetric<Symmetric<double>> hessian{};

  static Jet variable(double value, int component) {
    Jet jet{value};
    jet.gradient[component] = 1;
    return jet;
  }
};

/// f(x), given f, f' and f'' at x.
Jet composed(const Jet& x, double value, double slope, double curvature);

Jet operator+(Jet a, const Jet& b);
Jet operator-(const Jet& a, const Jet& b);
Jet operator*(const Jet& a, const Jet& b);
Jet operator*(double a, Jet b);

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

inline Jet square(const Jet& x) { return composed(x, x.value * x.value, 2 * x.value, 2); }
inline Jet operator/(const Jet& a, const Jet& b) { return a * pow(b, -1); }

}  // namespace femish::finite
