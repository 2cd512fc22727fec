#pragma once

#include <array>
#include <string_view>

#include "core/point.hpp"

namespace femish {

/// Coordinates in some system, with angles in radians. Those that a model lacks are 0.
using Coordinates = std::array<double, 3>;

/// How a region's coordinates describe space. Choices are numbered as in an .ipcoor.
///
///     cylindrical  (r, theta, z)       r cos theta, r sin theta, z
///     spherical    (r, theta, phi)     r cos theta cos phi, r sin theta cos phi, r sin phi
///     prolate      (lambda, mu, theta) a cosh lambda cos mu, then a sinh lambda sin mu (cos, sin)
///     theta
struct CoordinateSystem {
  enum class Kind { cartesian = 1, cylindrical, spherical, prolate };
  enum class Symmetry { none = 1, about_x, about_y, spherical };

  Kind kind = Kind::cartesian;
  Symmetry symmetry = Symmetry::none;
  double focus = 1;

  /// Elements interpolate 1: the first coordinate itself; 2: r^2, r^3 or a^2 sinh^2 lambda;
  /// 3: a^3 cosh lambda sinh^2 lambda.
  int radial_interpolation = 1;

  int dependent_kind = 0;  ///< the system of a problem's variables, if an .ipcoor names one
  bool ties_versions = false;
  bool maps_lines = false;

  bool is_cartesian() const { return kind == Kind::cartesian; }
  std::string_view name() const;
  std::string_view name_of(int axis) const;
  bool is_angle(int axis) const;

  /// The axis of theta, which wraps round; -1 if there is none.
  int theta_axis() const { return is_cartesian() ? -1 : kind == Kind::prolate ? 2 : 1; }

  /// +1 if theta increases with xi1, and -1 if it decreases, as in a prolate mesh.
  double theta_sense() const { return kind == Kind::prolate ? -1 : 1; }

  /// Whether theta means nothing at this point.
  bool is_on_axis(const Coordinates& at) const;

  Point to_cartesian(const Coordinates& at) const;

  /// With theta from 0 to 2 pi.
  Coordinates from_cartesian(const Point& point) const;

  /// The Cartesian vector for small changes in the coordinates.
  Point to_cartesian(const Coordinates& at, const Coordinates& change) const;

  /// What elements interpolate in place of the first coordinate, its derivative, and its inverse.
  double radial_quantity(double first) const;
  double radial_slope(double first) const;
  double first_coordinate(double quantity) const;

  /// What the symmetry multiplies an integrand by: 1, 2 pi y, 2 pi x or 4 pi x^2.
  double symmetry_factor(const Point& point) const;

  /// The dimension of the body that elements of this dimension stand for.
  int swept_dimension(int dimension) const;

  bool operator==(const CoordinateSystem&) const = default;
};

}  // namespace femish
