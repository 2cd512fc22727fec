#pragma once

#include <vector>

#include "mesh/mesh.hpp"

namespace femish {

/// Cells left out of a rectangle, or right through a box: inclusive ranges, from 0.
struct Hole {
  Index first_column;
  Index last_column;
  Index first_row;
  Index last_row;
};

/// A line, rectangle or box of equal cells. A cell is one element, or two triangles or six
/// tetrahedra that meet on the diagonal from its lowest corner. A Hermite basis is cubic, with unit
/// scale factors.
struct RegularMesh {
  Basis basis;
  Point origin{};
  Point size{};
  std::array<Index, 3> cells{};  ///< 0 beyond the basis's dimension
  std::vector<Hole> holes;
};

struct MeshCounts {
  Offset nodes;
  Offset elements;
};

/// What `generate` would make, found without making it.
MeshCounts count(const RegularMesh& plan);

/// Nodes and elements run x fastest. Makes node and face groups xmin, xmax, ymin and so on.
Mesh generate(const RegularMesh& plan);

}  // namespace femish
