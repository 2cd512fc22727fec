#include "mesh/coordinates.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

namespace femish {
namespace {

using std::cos, std::cosh, std::sin, std::sinh;
using std::numbers::pi;

double turn_angle(double y, double x) {
  const double angle = std::atan2(y, x);
  return angle < 0 ? angle + 2 * pi : angle;
}

}  // namespace

std::string_view CoordinateSystem::name() const {
  return std::array{"rectangular cartesian", "cylindrical polar", "spherical polar",
                    "prolate spheroidal"}[static_cast<int>(kind) - 1];
}

std::string_view CoordinateSystem::name_of(int axis) const {
  constexpr std::array<std::array<std::string_view, 3>, 4> names{
      {{"x", "y", "z"}, {"r", "theta", "z"}, {"r", "theta", "phi"}, {"lambda", "mu", "theta"}}};
  return names[static_cast<int>(kind) - 1][axis];
}

bool CoordinateSystem::is_angle(int axis) const {
  return !is_cartesian() && (axis == 1 || (axis == 2 && kind != Kind::cylindrical));
}

bool CoordinateSystem::is_on_axis(const Coordinates& at) const {
  constexpr double near = 1e-6;
  if (is_cartesian()) return false;
  if (kind == Kind::cylindrical) return std::abs(at[0]) < near;
  return std::abs(at[0]) < near || std::abs(kind == Kind::prolate ? sin(at[1]) : cos(at[2])) < near;
}

Point CoordinateSystem::to_cartesian(const Coordinates& at) const {
  const auto [u, v, w] = at;
  switch (kind) {
    case Kind::cylindrical:
      return {u * cos(v), u * sin(v), w};
    case Kind::spherical:
      return u * Point{cos(v) * cos(w), sin(v) * cos(w), sin(w)};
    case Kind::prolate:
      return focus * Point{cosh(u) * cos(v), sinh(u) * sin(v) * cos(w), sinh(u) * sin(v) * sin(w)};
    default:
      return at;
  }
}

Coordinates CoordinateSystem::from_cartesian(const Point& point) const {
  const auto [x, y, z] = point;
  if (kind == Kind::cylindrical) return {std::hypot(x, y), turn_angle(y, x), z};
  if (kind == Kind::spherical)
    return {std::hypot(x, y, z), turn_angle(y, x), std::atan2(z, std::hypot(x, y))};
  if (is_cartesian()) return point;
  // x + i rho = a cosh(lambda + i mu)
  const std::complex<double> angles = std::acosh(std::complex(x, std::hypot(y, z)) / focus);
  return {angles.real(), angles.imag(), turn_angle(z, y)};
}

Point CoordinateSystem::to_cartesian(const Coordinates& at, const Coordinates& change) const {
  if (is_cartesian()) return change;
  const auto [u, v, w] = at;
  const auto [du, dv, dw] = change;

  // Each system turns a point (rho, height) of a meridian plane through theta.
  double rho = u;
  double rho_change = du;
  double height_change = dw;
  if (kind == Kind::spherical) {
    rho = u * cos(w);
    rho_change = du * cos(w) - u * sin(w) * dw;
    height_change = du * sin(w) + u * cos(w) * dw;
  } else if (kind == Kind::prolate) {
    rho = focus * sinh(u) * sin(v);
    rho_change = focus * (cosh(u) * sin(v) * du + sinh(u) * cos(v) * dv);
    height_change = focus * (sinh(u) * cos(v) * du - cosh(u) * sin(v) * dv);
  }
  const double theta = at[theta_axis()];
  const double arc = rho * change[theta_axis()];
  const double first = rho_change * cos(theta) - arc * sin(theta);
  const double second = rho_change * sin(theta) + arc * cos(theta);
  return kind == Kind::prolate ? Point{height_change, first, second}
                               : Point{first, second, height_change};
}

double CoordinateSystem::radial_quantity(double first) const {
  if (radial_interpolation == 1) return first;
  if (kind != Kind::prolate) return std::pow(first, kind == Kind::cylindrical ? 2 : 3);
  return std::pow(focus * sinh(first), 2) * (radial_interpolation == 2 ? 1 : focus * cosh(first));
}

double CoordinateSystem::radial_slope(double first) const {
  if (radial_interpolation == 1) return 1;
  if (kind != Kind::prolate) return kind == Kind::cylindrical ? 2 * first : 3 * first * first;
  if (radial_interpolation == 2) return focus * focus * sinh(2 * first);
  return std::pow(focus, 3) * sinh(first) * (3 * cosh(first) * cosh(first) - 1);
}

double CoordinateSystem::first_coordinate(double quantity) const {
  if (radial_interpolation == 1) return quantity;
  if (kind != Kind::prolate)
    return kind == Kind::cylindrical ? std::sqrt(quantity) : std::cbrt(quantity);
  if (radial_interpolation == 2) return std::asinh(std::sqrt(quantity) / focus);
  // The largest root c = cosh lambda of c^3 - c = q, by Viete's formula.
  const double scaled = 1.5 * std::numbers::sqrt3 * quantity / std::pow(focus, 3);
  const double root = scaled > 1 ? cosh(std::acosh(scaled) / 3) : cos(std::acos(scaled) / 3);
  return std::acosh(std::max(1.0, 2 * root / std::numbers::sqrt3));
}

double CoordinateSystem::symmetry_factor(const Point& point) const {
  if (symmetry == Symmetry::none) return 1;
  if (symmetry == Symmetry::spherical) return 4 * pi * point[0] * point[0];
  return 2 * pi * std::abs(point[symmetry == Symmetry::about_x ? 1 : 0]);
}

int CoordinateSystem::swept_dimension(int dimension) const {
  if (symmetry == Symmetry::none) return dimension;
  return std::min(3, dimension + (symmetry == Symmetry::spherical ? 2 : 1));
}

}  // namespace femish
