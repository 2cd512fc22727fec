#pragma once

#include <vector>

#include "basis/basis.hpp"

namespace femish {

/// The VTK cell that draws an element: its type, and the xi of its points in VTK's order.
struct VtkCell {
  int type = 0;
  std::vector<Xi> points;

  /// The order in which a left-handed element takes those points, so that its cell is not
  /// inside out.
  std::vector<int> mirror_order;
};

/// A cell of the basis's shape, and of this degree along every direction. Above the second degree
/// it is a Lagrange cell, and a simplex or prism is a square or cube with merged corners.
VtkCell vtk_cell(const Basis& basis, int degree);

/// The functions with which VTK interpolates that cell, if it is linear or quadratic.
Basis vtk_basis(const Basis& basis, int degree);

}  // namespace femish
