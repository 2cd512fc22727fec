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

/// The cells and node places of the whole block, and which of them the holes and the basis leave.
class CellLattice {
 public:
  using Place = std::array<Index, 3>;

  explicit CellLattice(const RegularMesh& plan);

  /// Holes go right through, so every layer of cells is alike.
  bool has_cell(Index column, Index row) const;
  bool has_node(const Place& place) const;

  /// Layers of nodes this far apart are alike.
  Index period() const { return plan_.basis.family != nullptr && places[2] > 1 ? degree : 1; }
  bool is_full() const { return plan_.holes.empty() && plan_.basis.family == nullptr; }

  int degree;  ///< the steps between places across a cell
  Place cells{1, 1, 1};
  Place places{1, 1, 1};

 private:
  const RegularMesh& plan_;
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
