#pragma once

#include <span>

#include "formats/pictures/scene.hpp"
#include "mesh/mesh.hpp"

namespace femish {

/// The ranges of x and y that a picture shows.
using Window = std::array<Interval, 2>;

/// Those among the elements that may reach into the window.
std::vector<Index> elements_near(const Window& window, const Mesh& mesh,
                                 std::span<const Index> elements);

/// Cuts away all of an undeformed scene that lies outside.
void crop(Scene& scene, const Window& window);

}  // namespace femish
