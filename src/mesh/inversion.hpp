#pragma once

#include <string>
#include <vector>

#include "mesh/mesh.hpp"

namespace femish {

/// The elements whose Jacobian vanishes or changes sign among their Gauss points, and those folded
/// over a neighbour. Being left-handed or clockwise is no fault in itself.
std::vector<Index> inverted_elements(const Mesh& mesh);

/// "Element 3 is inverted or folded", naming the first few.
std::string describe_inverted(const Mesh& mesh, const std::vector<Index>& elements);

}  // namespace femish
