#pragma once

#include <vector>

#include "basis/sides.hpp"
#include "mesh/mesh.hpp"

namespace femish {

// A mesh's bases, taken together.

/// The index of the basis among the mesh's, to which it is added if it is new.
Index found_or_added(Mesh& mesh, const Basis& basis);

/// The same for a basis with the nodes of `geometry` and no derivatives.
Index basis_without_slopes(Mesh& mesh, Index geometry);

std::vector<std::vector<Side>> sides_by_basis(const Mesh& mesh);
std::vector<std::vector<Edge>> edges_by_basis(const Mesh& mesh);

/// Whether every basis is linear and every region Cartesian.
bool has_straight_edges(const Mesh& mesh);

}  // namespace femish
