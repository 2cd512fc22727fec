#pragma once

#include "formats/ex/node_table.hpp"

namespace femish::ex {

/// Gives the mesh its bases, elements and nodes. The entries must ascend by number.
void build_elements(const Contents& contents, NodeTable& nodes, Mesh& mesh, const Warn& warn);

}  // namespace femish::ex
