#pragma once

#include "mesh/generators/delaunay.hpp"
#include "mesh/generators/lattice_mesher.hpp"
#include "mesh/regions.hpp"

namespace femish {

/// Mesh type 9: triangles on the nodes that a region has, and on as many more as the limits need.
struct TriangleMesh {
  Index basis_number = 1;
  PlanarDomain domain;  ///< its segments count among nodes_of_region
};

/// Throws unless it is a 3- or 6-node triangle.
const Basis& triangle_basis_numbered(const Mesh& mesh, Index number);

/// A mesh of its own. Given nodes keep their numbers; new nodes and the elements take the lowest
/// that are free. If the area limits call for a vast mesh, `foresee` first hears a lower bound.
Mesh generate(const TriangleMesh& plan, const Mesh& setting, int region, const Foresee& foresee,
              const Warn& warn);

}  // namespace femish
