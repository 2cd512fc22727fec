#include "mesh/search/jet.hpp"

#include <algorithm>
#include <cmath>

namespace femish {
namespace {

// One coordinate of a Jet.
struct Scalar {
  double value;
  std::array<double, 3> slopes{};
  std::array<std::array<double, 3>, 3> bends{};

  // f of this, given f, f' and f'' at its value.
  Scalar through(double f, double first, double second) const {
    Scalar result{f, first * slopes};
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j <= i; ++j)
        result.bends[i][j] = first * bends[i][j] + second * slopes[i] * slopes[j];
    }
    return result;
  }

  Scalar operator*(const Scalar& other) const {
    Scalar result{value * other.value, value * other.slopes + other.value * slopes};
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j <= i; ++j) {
        result.bends[i][j] = value * other.bends[i][j] + other.value * bends[i][j] +
                             slopes[i] * other.slopes[j] + slopes[j] * other.slopes[i];
      }
    }
    return result;
  }
};

Scalar component(const Jet& jet, int axis) {
  Scalar result{jet.position[axis]};
  for (int i = 0; i < 3; ++i) {
    result.slopes[i] = jet.tangents[i][axis];
    for (int j = 0; j <= i; ++j) result.bends[i][j] = jet.bends[i][j][axis];
  }
  return result;
}

Jet assembled(const Scalar& x, const Scalar& y, const Scalar& z) {
  Jet jet{{x.value, y.value, z.value}};
  for (int i = 0; i < 3; ++i) {
    jet.tangents[i] = {x.slopes[i], y.slopes[i], z.slopes[i]};
    for (int j = 0; j <= i; ++j) jet.bends[i][j] = {x.bends[i][j], y.bends[i][j], z.bends[i][j]};
  }
  return jet;
}

// The cosine, then the sine.
std::array<Scalar, 2> circular(const Scalar& angle) {
  const double cosine = std::cos(angle.value);
  const double sine = std::sin(angle.value);
  return {angle.through(cosine, -sine, -cosine), angle.through(sine, cosine, -sine)};
}

// Second derivatives only steer a search, so a difference will do for one.
Scalar first_coordinate(const CoordinateSystem& system, const Scalar& quantity) {
  if (system.radial_interpolation == 1) return quantity;
  const double first = system.first_coordinate(std::max(quantity.value, 0.0));
  const double slope = system.radial_slope(first);
  if (slope == 0) return {first};
  const double step = 1e-7 * first;
  const double bend = (system.radial_slope(first + step) - slope) / step;
  return quantity.through(first, 1 / slope, -bend / (slope * slope * slope));
}

}  // namespace

Jet to_cartesian(const CoordinateSystem& system, const Jet& interpolated) {
  using Kind = CoordinateSystem::Kind;
  const Scalar first = first_coordinate(system, component(interpolated, 0));
  const auto [cos_theta, sin_theta] = circular(component(interpolated, system.theta_axis()));
  const Scalar other = component(interpolated, 3 - system.theta_axis());
  if (system.kind == Kind::cylindrical)
    return assembled(first * cos_theta, first * sin_theta, other);

  const auto [cosine, sine] = circular(other);
  if (system.kind == Kind::spherical) {
    const Scalar rho = first * cosine;
    return assembled(rho * cos_theta, rho * sin_theta, first * sine);
  }
  const double sinh = system.focus * std::sinh(first.value);
  const double cosh = std::sqrt(system.focus * system.focus + sinh * sinh);
  const Scalar rho = first.through(sinh, cosh, sinh) * sine;
  return assembled(first.through(cosh, sinh, cosh) * cosine, rho * cos_theta, rho * sin_theta);
}

}  // namespace femish
