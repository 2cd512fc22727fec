#pragma once

#include <span>
#include <vector>

#include "mesh/mesh.hpp"

namespace femish {

/// Topology's exterior sides. A Cartesian Lagrange mesh does not need the Topology built.
std::vector<ElementSide> exterior_sides(const Mesh& mesh);

/// Ascending, each once.
std::vector<Index> nodes_on(const Mesh& mesh, std::span<const ElementSide> sides);

}  // namespace femish
