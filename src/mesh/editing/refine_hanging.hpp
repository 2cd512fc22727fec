#pragma once

#include <vector>

#include "core/error.hpp"
#include "mesh/editing/refine_element.hpp"

namespace femish {

/// Nodes hang on an edge that an element still has whole, or that two have cut at different nodes.
/// The cuts give their nodes by number.
void warn_of_hanging_nodes(const Mesh& mesh, std::vector<CutEdge> cuts, const Warn& warn);

}  // namespace femish
