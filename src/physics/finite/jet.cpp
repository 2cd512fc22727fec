#include "physics/finite/jet.hpp"

namespace femish::finite {

Jet composed(const Jet& x, double value, double slope, double curvature) {
  Jet result = slope * x;
  result.value = value;
  for (int i = 0; i < 6; ++i) {
    for (int j = 0; j < 6; ++j) result.hessian[i][j] += curvature * x.gradient[i] * x.gradient[j];
  }
  return result;
}

Jet operator+(Jet a, const Jet& b) {
  a.value += b.value;
  for (int i = 0; i < 6; ++i) {
    a.gradient[i] += b.gradient[i];
    for (int j = 0; j < 6; ++j) a.hessian[i][j] += b.hessian[i][j];
  }
  return a;
}

Jet operator-(const Jet& a, const Jet& b) { return a + -1 * b; }

Jet operator*(const Jet& a, const Jet& b) {
  Jet product{a.value * b.value};
  for (int i = 0; i < 6; ++i) {
    product.gradient[i] = a.value * b.gradient[i] + b.value * a.gradient[i];
    for (int j = 0; j < 6; ++j) {
      product.hessian[i][j] = a.value * b.hessian[i][j] + b.value * a.hessian[i][j] +
                              a.gradient[i] * b.gradient[j] + b.gradient[i] * a.gradient[j];
    }
  }
  return product;
}

Jet operator*(double a, Jet b) {
  b.value *= a;
  for (int i = 0; i < 6; ++i) {
    b.gradient[i] *= a;
    for (int j = 0; j < 6; ++j) b.hessian[i][j] *= a;
  }
  return b;
}

}  // namespace femish::finite
