#pragma once

#include "distributed/part.hpp"
#include "mesh/generators/regular_mesh.hpp"

namespace femish::distributed {

struct MeshPart {
  Mesh mesh;
  Ownership ownership;
};

/// Cuts the plan into a block of cells for each rank, with the least area between them, and makes
/// one rank's, with the cells around it as ghosts. Numbers, coordinates and groups are those that
/// the whole mesh would have. The plan must have some cells.
MeshPart generate_block(const RegularMesh& plan, int rank, int rank_count);

}  // namespace femish::distributed
