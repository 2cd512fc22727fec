#pragma once

#include <span>

#include "core/text/expression.hpp"
#include "mesh/mesh.hpp"

namespace femish {

/// Gives the regions' nodes the fibre angle, and any imbrication and sheet angles, from formulas in
/// degrees. Their elements interpolate them like the geometry, or linearly if that has slopes.
void set_fibre_angles(Mesh& mesh, std::span<const int> regions, std::span<const Expression> angles);

}  // namespace femish
