#pragma once

#include <span>

#include "mesh/mesh.hpp"

namespace femish {

/// A node may have more versions of one coordinate than of another, and an element may combine them
/// freely. At these nodes each combination becomes one version of them all, so that the coordinates
/// can be mixed. The shape stays the same.
void align_versions(Mesh& mesh, std::span<const Index> nodes);

}  // namespace femish
