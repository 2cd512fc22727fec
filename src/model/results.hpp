#pragma once

#include <string>
#include <vector>

#include "mesh/sampled_field.hpp"
#include "model/model.hpp"

namespace femish {

/// What the chosen analysis has to show. Nothing is computed until it is first sampled.
///
///     scalar problems   u, flux
///     elasticity        displacement, stress, strain, von_mises
///     modal analysis    mode_1, mode_2 ...
///
/// The first is the solution itself. Empty if there is no solution on the mesh.
std::vector<SampledField> result_fields(const Model& model);

/// A field, or one component as a scalar; the solution itself if `name` is empty. Throws an Error
/// that lists the names there are.
SampledField result_field(const Model& model, const std::string& name);

}  // namespace femish
