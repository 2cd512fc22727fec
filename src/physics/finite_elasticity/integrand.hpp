#pragma once

#include "basis/sides.hpp"
#include "mesh/coordinates.hpp"
#include "physics/finite_elasticity/stress.hpp"

namespace femish::finite {

/// The unknown fields at one point. Entry 4 k + m is coordinate k if m is 0, and otherwise its
/// derivative along xi_m. The last is the pressure.
using PointFields = std::array<double, 13>;

inline constexpr int pressure_entry = 12;

/// One point's share of the weak form: the sum of `flux` times the variations of the fields.
struct Integrand {
  PointFields flux{};
  std::array<PointFields, 13> tangent{};  ///< row i holds the derivatives of flux i
};

/// dx/dxi, from Cartesian fields.
Tensor position_gradient(const PointFields& fields);

/// S : dE + (J - 1) dp, times `volume`. `to_xi` is dxi/dX, with X along the material axes, so that
/// F = dx/dxi to_xi. The fields are Cartesian, and the pressure is theirs.
Integrand stress_integrand(const PointFields& fields, const Tensor& to_xi, double volume,
                           const Law& law, MaterialPoint material, bool with_tangent);

/// load (dx/ds x dx/dt) . dx, over a side with directions s and t. It follows the deformed surface.
Integrand pressure_integrand(const PointFields& fields, const Side& side, double load);

/// The map from the fields of a curvilinear system to Cartesian ones, about one point.
class Chart {
 public:
  Chart(const CoordinateSystem& system, const PointFields& fields);

  PointFields cartesian() const;

  /// The same share of the weak form, in terms of the curvilinear fields.
  Integrand pulled_back(const Integrand& in_cartesian) const;

 private:
  /// Of Cartesian component `axis`, along each of up to three coordinates that is not -1.
  double derivative(int axis, int first, int second = -1, int third = -1) const;

  PointFields fields_;

  /// In every system, each of x, y and z is a product of one function of each coordinate. These
  /// are the functions and their first three derivatives, by axis and then by coordinate.
  std::array<std::array<std::array<double, 4>, 3>, 3> factors_{};
};

inline PointFields in_cartesian(const CoordinateSystem& system, const PointFields& fields) {
  return system.is_cartesian() ? fields : Chart(system, fields).cartesian();
}

}  // namespace femish::finite
