#pragma once

#include <optional>
#include <span>

#include "mesh/mesh.hpp"

namespace femish {

/// The volume that faces of 3-D elements enclose. Any opening is closed by a cone from its rim to
/// `apex`; by default that is the middle of the rim, so a flat rim gets a flat lid.
double cavity_volume(const Mesh& mesh, std::span<const ElementSide> faces,
                     std::optional<Point> apex);

}  // namespace femish
