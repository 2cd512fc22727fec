#pragma once

#include <optional>
#include <span>

#include "mesh/mesh.hpp"

namespace femish {

struct ElementPoint {
  Index element;
  Xi xi;
};

/// Where a point lies in these elements. Since a mesh only approximates a curved boundary, a point
/// that is outside by less than 1e-3 of an element's size gets the nearest place. This passes over
/// all the elements; a Projector is the tool for many points.
std::optional<ElementPoint> locate(const Mesh& mesh, std::span<const Index> elements,
                                   const Point& cartesian);

}  // namespace femish
