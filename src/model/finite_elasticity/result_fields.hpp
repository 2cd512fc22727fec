#pragma once

#include <vector>

#include "mesh/sampled_field.hpp"
#include "model/finite_elasticity/finite_elasticity.hpp"

namespace femish {

/// At undeformed positions: displacement; Cauchy's stress; Green's strain; von_mises;
/// fibre_stretch; and, if the material is incompressible, the hydrostatic pressure.
std::vector<SampledField> finite_result_fields(const Mesh& mesh, const FiniteElasticity& problem);

}  // namespace femish
