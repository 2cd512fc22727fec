#pragma once

#include <span>
#include <vector>

#include "mesh/mesh.hpp"

namespace femish {

// Regions count from 0. The results ascend.

std::vector<Index> nodes_of_regions(const Mesh& mesh, std::span<const int> regions);
std::vector<Index> elements_of_regions(const Mesh& mesh, std::span<const int> regions);

std::vector<Index> nodes_of_region(const Mesh& mesh, int region);
std::vector<Index> elements_of_region(const Mesh& mesh, int region);

}  // namespace femish
