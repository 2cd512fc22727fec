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
/// The first is the solution itself. Empty if there is no solution on the mesh. If they will
/// be sampled in one element alone, naming it as the `focus` saves work.
std::vector<SampledField> result_fields(const Model& model, Index focus = no_index);

/// The same, but with no solution it throws.
std::vector<SampledField> required_result_fields(const Model& model, Index focus = no_index);

/// "field_1" and so on, for the mesh's field variables.
std::vector<std::string> field_names(const Mesh& mesh);
std::vector<SampledField> field_variables(const Mesh& mesh);

/// A result, one component as a scalar, or a field variable; the solution itself if `name` is
/// empty. Throws an Error that lists the names there are.
SampledField result_field(const Model& model, const std::string& name, Index focus = no_index);

}  // namespace femish
