#pragma once

#include <string>
#include <vector>

#include "mesh/mesh.hpp"

namespace femish {

/// The elements whose Jacobian vanishes or changes sign among their Gauss points, and those folded
/// over a neighbour. Being left-handed or clockwise is no fault in itself.
std::vector<Index> inverted_elements(const Mesh& mesh);

/// Those that are among `elements`. It is quick where a few elements lie in a sound part of a mesh.
std::vector<Index> inverted_among(const Mesh& mesh, std::span<const Index> elements);

/// "element 3", or "elements 1, 2 and others".
std::string name_elements(const Mesh& mesh, std::span<const Index> elements);

/// "Element 3 is inverted or folded", naming the first few.
std::string describe_inverted(const Mesh& mesh, const std::vector<Index>& elements);

}  // namespace femish
