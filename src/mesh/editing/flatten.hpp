#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mesh/mesh.hpp"

namespace femish {

// A Cartesian mesh in a plane of constant x, y or z needs only two coordinates, and one on a line
// along an axis needs only one.

/// The `count` axes that hold the mesh, ascending; nothing if it needs more.
std::optional<std::vector<int>> axes_that_hold(const Mesh& mesh, int count);

/// Makes those axes the only coordinates.
void keep_axes(Mesh& mesh, const std::vector<int>& axes);

/// What to do with a mesh that should have only `count` coordinates.
std::string flattening_advice(const Mesh& mesh, int count);

}  // namespace femish
