#pragma once

#include "physics/problem.hpp"
#include "sparse/block_matrix.hpp"

namespace femish {

/// Where a matrix has blocks, given each element's points: its scalar dofs, or its nodes.
BlockMatrix block_pattern(const Mesh& mesh, const IndexLists& element_points, Index point_count,
                          int block_size, Coupling coupling);

}  // namespace femish
