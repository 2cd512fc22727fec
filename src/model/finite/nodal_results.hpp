#pragma once

#include "formats/mesh_listing.hpp"
#include "model/result_mesh.hpp"

namespace femish {

// What the chosen finite elasticity problem has at its nodes.

/// `title` is Solution, for the deformed coordinates; Displacement; or Reaction or Flux, for the
/// residual.
NodeColumn finite_node_column(const Model& model, std::string_view title);

/// The least and the greatest change in each coordinate.
std::array<std::pair<double, double>, 3> displacement_ranges(const Model& model);

/// The sum of the residuals of the nodes' values, which vanish where nothing is prescribed.
Point finite_reaction(const Model& model, std::span<const Index> nodes);

/// cm's fields: deformed, the nodal pressure and deformed_fibres. Derived ones follow, as the means
/// of what the elements have at each node.
ResultMesh finite_result_mesh(const Model& model, const ResultChoice& choice);

}  // namespace femish
