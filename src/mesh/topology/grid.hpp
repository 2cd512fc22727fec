#pragma once

#include <optional>
#include <vector>

#include "mesh/mesh.hpp"
#include "sparse/grid_numbering.hpp"

namespace femish {

/// The mesh as a pierced rectangular grid, if it is one. A generated rectangle knows its grid.
/// Otherwise the grid is traced through the elements, which must be connected quadrilaterals of one
/// degree whose xi directions agree, or triangles paired as in a generated rectangle. Coordinates
/// play no part, so a curved grid will do.
std::optional<Grid> grid_of(const Mesh& mesh);

GridNumbering numbering_of(const Grid& grid, Grid::Order order);

/// Each node's identity: the order numbers nodes as these ascend.
std::vector<Offset> identities_of(const Grid& grid, Grid::Order order);

/// The order that the nodes are numbered in now, if any.
std::optional<Grid::Order> present_order(const Grid& grid);

}  // namespace femish
