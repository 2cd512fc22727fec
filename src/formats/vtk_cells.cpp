#include "formats/vtk_cells.hpp"

#include <algorithm>
#include <string_view>

#include "core/text.hpp"

namespace femish {
namespace {

// VTK's type, and our local nodes in its order: corners, the middles of edges, then of faces.
struct FixedCell {
  int type;
  std::vector<int> nodes;
};

FixedCell fixed_cell(const Basis& basis, int degree) {
  const auto pick = [&](const FixedCell& linear, const FixedCell& quadratic) {
    return degree == 1 ? linear : quadratic;
  };
  if (basis.simplex_dimension == 3)
    return pick({10, {0, 1, 2, 3}}, {24, {0, 2, 5, 9, 1, 4, 3, 6, 7, 8}});
  if (basis.simplex_dimension == 2 && basis.dimension == 3) {
    return pick({13, {0, 2, 1, 3, 5, 4}},
                {32, {0, 2, 5, 12, 14, 17, 1, 4, 3, 13, 16, 15, 6, 8, 11, 7, 10, 9}});
  }
  if (basis.simplex_dimension == 2) return pick({5, {0, 1, 2}}, {22, {0, 2, 5, 1, 4, 3}});
  if (basis.dimension == 1) return pick({3, {0, 1}}, {21, {0, 2, 1}});
  if (basis.dimension == 2) return pick({9, {0, 1, 3, 2}}, {28, {0, 2, 8, 6, 1, 5, 7, 3, 4}});
  return pick({12, {0, 1, 3, 2, 4, 5, 7, 6}},
              {29, {0,  2,  8, 6,  18, 20, 26, 24, 1,  5,  7, 3,  19, 23,
                    25, 21, 9, 11, 17, 15, 12, 14, 10, 16, 4, 22, 13}});
}

// The corners, edges, faces and inside of a Lagrange cell, in the order of VTK's files before
// version 2.1. Each direction is at 0, at 1, or between. Within a part, xi1 runs fastest.
std::vector<std::string_view> lagrange_parts(int dimension) {
  if (dimension == 1) return split("0 1 -");
  if (dimension == 2) return split("00 10 11 01  -0 1- -1 0-  --");
  return split(
      "000 100 110 010 001 101 111 011  -00 1-0 -10 0-0 -01 1-1 -11 0-1 00- 10- 01- 11-  "
      "0-- 1-- -0- -1- --0 --1  ---");
}

VtkCell lagrange_cell(const Basis& basis, int degree) {
  const Basis lattice = Basis::tensor_product(basis.dimension, degree);
  const std::vector<LocalPlace> places = local_places(lattice);
  VtkCell cell{std::array{68, 70, 72}[basis.dimension - 1]};
  for (const std::string_view part : lagrange_parts(basis.dimension)) {
    for (const LocalPlace& place : places) {
      const auto lies_at = [&](char mark, int step) {
        return mark == (step == 0 ? '0' : step == degree ? '1' : '-');
      };
      if (!std::equal(part.begin(), part.end(), place.begin(), lies_at)) continue;
      // Duffy's map from a square or cube to a simplex.
      Xi xi = xi_of(lattice, place);
      for (int i = 1; i < basis.simplex_dimension; ++i) {
        for (int lower = 0; lower < i; ++lower) xi[lower] *= 1 - xi[i];
      }
      cell.points.push_back(xi);
    }
  }
  return cell;
}

}  // namespace

VtkCell vtk_cell(const Basis& basis, int degree) {
  if (degree > 2) return lagrange_cell(basis, degree);
  Basis lattice = Basis::tensor_product(basis.dimension, degree);
  lattice.simplex_dimension = basis.simplex_dimension;
  const std::vector<LocalPlace> places = local_places(lattice);
  const FixedCell fixed = fixed_cell(basis, degree);
  VtkCell cell{fixed.type};
  for (const int node : fixed.nodes) cell.points.push_back(xi_of(lattice, places[node]));
  return cell;
}

}  // namespace femish
