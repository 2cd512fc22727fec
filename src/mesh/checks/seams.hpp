#pragma once

#include <span>

#include "core/error.hpp"
#include "mesh/mesh.hpp"

namespace femish {

/// Warns of elements that touch without sharing a whole face and all its nodes. It looks only
/// among the `nodes`, of which the `welds` are those that merging has just made of several.
void warn_of_open_seams(const Mesh& mesh, std::span<const Index> nodes,
                        std::span<const Index> welds, const Warn& warn);

}  // namespace femish
