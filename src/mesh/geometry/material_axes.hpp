#pragma once

#include <optional>

#include "mesh/geometry/element_map.hpp"

namespace femish {

/// Unit vectors along the fibre, the sheet and the sheet's normal.
using Axes = std::array<Point, 3>;

/// The fibre, imbrication and sheet angles, in radians.
using FibreAngles = std::array<double, 3>;

/// The axes before any rotation: f along xi1, and h normal to the xi1-xi2 surface, or along z if
/// there are only two coordinates. Where xi1 is collapsed, f is normal to xi2 and xi3 instead. On a
/// line only f means anything. Nothing if the tangents do not settle them.
std::optional<Axes> reference_axes(const MappedPoint& point, int dimension, int coordinate_count);

/// [f s n] = [f0 g0 h0] Rz(fibre) Ry(imbrication) Rx(sheet)
Axes rotated(const Axes& reference, const FibreAngles& angles);

/// At each point of the element that the map has moved to; 0 for an angle that it lacks.
std::vector<FibreAngles> fibre_angles(ElementMap& map);

/// At each point of that element. A point where the element is degenerate takes the axes from just
/// inside; if those are unsettled too, they are NaN.
std::vector<Axes> material_axes(ElementMap& map);

}  // namespace femish
