#pragma once

#include <span>

#include "core/expression.hpp"
#include "mesh/mesh.hpp"

namespace femish {

/// The index of the basis among the mesh's, to which it is added if it is new.
Index found_or_added(Mesh& mesh, const Basis& basis);

/// The same for a basis with the nodes of `geometry` and no derivatives.
Index basis_without_slopes(Mesh& mesh, Index geometry);

/// Gives the regions' nodes the fibre angle, and any imbrication and sheet angles, from formulas in
/// degrees. Their elements interpolate them like the geometry, or linearly if that has slopes.
void set_fibre_angles(Mesh& mesh, std::span<const int> regions, std::span<const Expression> angles);

}  // namespace femish
