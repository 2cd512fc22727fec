#include "formats/vtk_cells.hpp"

#include <algorithm>
#include <string_view>

#include "basis/shapes.hpp"
#include "core/text/text.hpp"

namespace femish {
namespace {

// VTK's type, and our local nodes in its order: corners, the middles of edges, then of faces.
// Alone among its cells, a prism starts with a face whose normal points outwards.
struct FixedCell {
  int type;
  std::vector<int> nodes;
};

// Null for Lagrange functions, and for a shape that VTK lacks.
const FixedCell* family_cell(const Basis& basis) {
  static const std::vector<std::pair<std::string_view, FixedCell>> cells{
      {"quad8", {23, {0, 2, 7, 5, 1, 4, 6, 3}}},
      {"hex20", {25, {0, 2, 7, 5, 12, 14, 19, 17, 1, 4, 6, 3, 13, 16, 18, 15, 8, 9, 11, 10}}},
  };
  if (basis.family == nullptr) return nullptr;
  for (const auto& [shape, cell] : cells) {
    if (basis.interpolates_like(basis_of_shape(shape))) return &cell;
  }
  return nullptr;
}

FixedCell fixed_cell(const Basis& basis, int degree) {
  if (const FixedCell* cell = family_cell(basis)) return *cell;
  const auto pick = [&](const FixedCell& linear, const FixedCell& quadratic) {
    return degree == 1 ? linear : quadratic;
  };
  if (basis.simplex_dimension == 3)
    return pick({10, {0, 1, 2, 3}}, {24, {0, 2, 5, 9, 1, 4, 3, 6, 7, 8}});
  if (basis.simplex_dimension == 2 && basis.dimension == 3) {
    return pick({13, {0, 2, 1, 3, 5, 4}},
                {32, {0, 5, 2, 12, 17, 14, 3, 4, 1, 15, 16, 13, 6, 11, 8, 9, 10, 7}});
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

std::vector<LocalPlace> lagrange_places(const Basis& lattice) {
  const std::vector<LocalPlace> places = local_places(lattice);
  const auto lies_at = [degree = lattice.steps[0]](char mark, int step) {
    return mark == (step == 0 ? '0' : step == degree ? '1' : '-');
  };
  std::vector<LocalPlace> ordered;
  for (const std::string_view part : lagrange_parts(lattice.dimension)) {
    for (const LocalPlace& place : places) {
      if (std::equal(part.begin(), part.end(), place.begin(), lies_at)) ordered.push_back(place);
    }
  }
  return ordered;
}

// Exchanging the first two directions mirrors any shape but a line, which has no hand.
VtkCell cell_on(int type, const Basis& lattice, const std::vector<LocalPlace>& places) {
  VtkCell cell{type};
  for (LocalPlace place : places) {
    cell.points.push_back(xi_of(lattice, place));
    if (lattice.dimension > 1) std::swap(place[0], place[1]);
    cell.mirror_order.push_back(
        static_cast<int>(std::ranges::find(places, place) - places.begin()));
  }
  return cell;
}

VtkCell lagrange_cell(const Basis& basis, int degree) {
  const Basis lattice = Basis::tensor_product(basis.dimension, degree);
  VtkCell cell =
      cell_on(std::array{68, 70, 72}[basis.dimension - 1], lattice, lagrange_places(lattice));
  // Duffy's map from a square or cube to a simplex.
  for (Xi& xi : cell.points) {
    for (int i = 1; i < basis.simplex_dimension; ++i) {
      for (int lower = 0; lower < i; ++lower) xi[lower] *= 1 - xi[i];
    }
  }
  return cell;
}

}  // namespace

Basis vtk_basis(const Basis& basis, int degree) {
  if (degree == basis.steps[0] && family_cell(basis) != nullptr) return basis;
  Basis lattice = Basis::tensor_product(basis.dimension, degree);
  lattice.simplex_dimension = basis.simplex_dimension;
  return lattice;
}

VtkCell vtk_cell(const Basis& basis, int degree) {
  if (degree > 2) return lagrange_cell(basis, degree);
  const Basis lattice = vtk_basis(basis, degree);
  const std::vector<LocalPlace> places = local_places(lattice);
  const FixedCell fixed = fixed_cell(lattice, degree);
  std::vector<LocalPlace> ordered;
  ordered.reserve(fixed.nodes.size());
  for (const int node : fixed.nodes) ordered.push_back(places[node]);
  return cell_on(fixed.type, lattice, ordered);
}

}  // namespace femish
