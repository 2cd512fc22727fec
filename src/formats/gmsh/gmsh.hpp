#pragma once

#include <string>

#include "core/error.hpp"
#include "mesh/mesh.hpp"

namespace femish {

/// Reads a Gmsh file of format 2.2 or 4.1, text or binary.
///
/// The cells of the highest dimension become the elements, and nodes that none of them uses are
/// left out. Both are numbered from 1 in the order of their tags, though nodes keep tags that run
/// from 1 without a gap. Each physical group becomes a node group, and also an element group or a
/// face group if its dimension suits.
Mesh read_gmsh(const std::string& path, const Warn& warn);

}  // namespace femish
