#pragma once

#include "physics/elastic/voigt.hpp"
#include "physics/finite_elasticity/patch.hpp"
#include "physics/finite_elasticity/state.hpp"

namespace femish::finite {

/// The deformed body at one point. The tensors are Cartesian.
struct PointState {
  PointFields fields;
  Point displacement;
  Tensor deformation;  ///< F
  Tensor passive;      ///< the second Piola-Kirchhoff stress, with the pressure's part
  Tensor active;

  Tensor stress() const {
    return {passive[0] + active[0], passive[1] + active[1], passive[2] + active[2]};
  }
};

/// F S F^T / J
inline Tensor cauchy_stress(const Tensor& deformation, const Tensor& stress) {
  return scaled(1 / determinant(deformation), congruent(deformation, stress));
}

inline Voigt as_voigt(const Tensor& t) {
  return {t[0][0], t[1][1], t[2][2], t[0][1], t[1][2], t[0][2]};
}

/// Finds strains and stresses in one state of a body.
class Deformation {
 public:
  Deformation(const Body& body, const State& state);

  std::vector<PointState> at(const Patch& patch) const;

 private:
  Body body_;
  std::vector<double> changes_;
  double activation_ = 1;
};

/// The mesh with the region's nodes where `values` puts them.
Mesh deformed_mesh(const Mesh& mesh, const Layout& layout, std::span<const double> values);

/// The undeformed body. For a law in the invariants, the pressure is that which frees it of stress.
std::vector<double> starting_values(const Body& body);

}  // namespace femish::finite
