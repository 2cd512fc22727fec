#pragma once

#include "mesh/mesh.hpp"

namespace femish {

/// Gives a region the nodes and elements of `part` in place of its own. `part` has one region and
/// the mesh's bases. A node whose number the mesh has already keeps its groups and fields.
void fill_region(Mesh& mesh, int region, Mesh part);

}  // namespace femish
