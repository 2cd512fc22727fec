#pragma once

#include <vector>

#include "formats/gmsh/contents.hpp"
#include "mesh/mesh.hpp"

namespace femish::gmsh {

/// Makes the mesh's groups from the physical ones. The nodes of the blocks must by now be the
/// mesh's, or no_index; `elements` gives the element that each cell became, block by block.
void add_groups(Mesh& mesh, const Contents& contents,
                const std::vector<std::vector<Index>>& elements, const Warn& warn);

}  // namespace femish::gmsh
