#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/error.hpp"
#include "mesh/mesh.hpp"

namespace femish {

/// The nodes at which each Cartesian component of the displacement is given.
using Supports = std::array<std::vector<Index>, 3>;

/// The error for an elastic region whose parts can turn about the nodes or straight edges that join
/// them, with no strain. It takes each connected piece to be held as a whole.
std::optional<Error> mechanism(const Mesh& mesh, int region, const Supports& supports);

}  // namespace femish
