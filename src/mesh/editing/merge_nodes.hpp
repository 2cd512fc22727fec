#pragma once

#include <span>

#include "core/error.hpp"
#include "mesh/mesh.hpp"

namespace femish {

/// Makes one node of each cluster among `nodes`, which ascend. It keeps the lowest number, and that
/// node's fibres and fields. Returns how many nodes have gone. Throws if coincident nodes differ in
/// their derivatives or versions, and warns of faces that are left touching.
Index merge_nodes(Mesh& mesh, std::span<const Index> nodes, double distance, const Warn& warn);

}  // namespace femish
