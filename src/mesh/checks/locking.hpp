#pragma once

#include <optional>

#include "mesh/sampled_field.hpp"

namespace femish {

/// The isotropic solid that is most like an element's material.
struct LikeSolid {
  double young = 1;
  double poisson_ratio = 0;
  double shear_modulus = 0;  ///< 0 unless it is given apart from those
};

struct StrainedBody {
  int region = 0;
  SampledField displacement;
  std::function<LikeSolid(ElementMap&)> solid_in;  ///< at the map's first point
  bool is_plane_stress = false;
  bool is_finite = false;  ///< its rotations may be large
};

/// Shares of the strain energy that linear elements store only because they cannot bend, or cannot
/// keep their volume. A body is too stiff by about their sum.
struct FalseEnergy {
  double in_shape = 0;
  double in_volume = 0;

  double sum() const { return in_shape + in_volume; }
};

/// From about `sample_size` elements. Nothing if the body moves rigidly, or has no linear elements.
std::optional<FalseEnergy> false_energy(const Mesh& mesh, StrainedBody& body, Index sample_size);

}  // namespace femish
