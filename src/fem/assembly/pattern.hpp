#pragma once

#include "fem/dofs/stencils.hpp"
#include "mesh/mesh.hpp"
#include "sparse/block_matrix.hpp"

namespace femish {

/// Where a matrix has blocks: between all the points of each cell.
BlockMatrix pattern_of(const Stencils& stencils);

/// The same for finite differences, which couple only the ends of each edge of a multilinear
/// element.
BlockMatrix pattern_along_edges(const Stencils& stencils, const Mesh& mesh);

}  // namespace femish
