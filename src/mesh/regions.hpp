#pragma once

#include <vector>

#include "mesh/mesh.hpp"

namespace femish {

/// Ascending.
std::vector<Index> nodes_of_region(const Mesh& mesh, int region);
std::vector<Index> elements_of_region(const Mesh& mesh, int region);

}  // namespace femish
