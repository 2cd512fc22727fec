#pragma once

#include <vector>

#include "mesh/generators/lattice_mesher.hpp"

namespace femish {

// Meshes about the origin, with a region between each surface and the next. Nodes go surface by
// surface: anticlockwise from +x, then upwards. Each function returns a whole new mesh, in the
// bases of `setting` and the coordinates of its first region.

struct RoundSurface {
  double radius = 1;
  Index around = 4;
  Index up = 2;  ///< elements from pole to pole, or from base to top
};

/// Mesh type 2: rings or spherical shells, each one element thick. The surfaces have equal counts.
struct Shells {
  std::array<Index, 3> basis_numbers{1, 2, 3};  ///< the main one, then the south and north poles'
  std::vector<RoundSurface> surfaces;
};

/// Mesh type 5: open cylinders of surface elements, standing on z = 0.
struct Cylinders {
  Index basis_number = 1;
  double height = 1;
  std::vector<RoundSurface> surfaces;
};

/// Xi2 runs outwards. Xi1 runs clockwise, or anticlockwise in polar coordinates.
Mesh generate_rings(const Shells& rings, const Mesh& setting, const Foresee& foresee);

/// Xi1 runs east, xi2 north and xi3 outwards.
Mesh generate_spheres(const Shells& shells, const Mesh& setting, const Foresee& foresee);

/// Each region has elements on both its cylinders. Xi2 runs up, but down the innermost of several.
Mesh generate(const Cylinders& cylinders, const Mesh& setting, const Foresee& foresee);

/// Throws unless that basis can close the main one's shell at its south (0) or north (1) pole.
void check_pole_basis(const Mesh& mesh, const Shells& shells, int end);

}  // namespace femish
