#include "formats/gmsh/cell_types.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "basis/shapes.hpp"
#include "core/error.hpp"

namespace femish::gmsh {
namespace {

constexpr std::array cell_types = std::to_array<CellType>({
    {15, 0, 0, 1, 1, "000"},
    {1, 1, 0, 1, 2, "000 100"},
    {8, 1, 0, 2, 2, "000 200 100"},
    {2, 2, 2, 1, 3, "000 100 010"},
    {9, 2, 2, 2, 3, "000 200 020 100 110 010"},
    {3, 2, 0, 1, 4, "000 100 110 010"},
    {10, 2, 0, 2, 4, "000 200 220 020 100 210 120 010 110"},
    {4, 3, 3, 1, 4, "000 100 010 001"},
    {11, 3, 3, 2, 4, "000 200 020 002 100 110 010 001 011 101"},
    {5, 3, 0, 1, 8, "000 100 110 010 001 101 111 011"},
    {12, 3, 0, 2, 8,
     "000 200 220 020 002 202 222 022 100 010 001 210 201 120 221 021 102 012 212 122 "
     "110 101 011 211 121 112 111"},
    {6, 3, 2, 1, 6, "000 100 010 001 101 011"},
    {13, 3, 2, 2, 6, "000 200 020 002 202 022 100 010 001 110 201 021 102 012 112 101 011 111"},
    {7, 3, 0, 1, 5, "000 100 110 010 001"},
    {16, 2, 0, 2, 4, "000 200 220 020 100 210 120 010", "quad8"},
    {17, 3, 0, 2, 8,
     "000 200 220 020 002 202 222 022 100 010 001 210 201 120 221 021 102 012 212 122", "hex20"},
});

Error unusable_type(Offset number) {
  const auto lacking = [&](std::string_view name, std::string remedy) {
    return Error(fmt::format("femish has no {} (Gmsh element type {})", name, number))
        .to_fix(std::move(remedy));
  };
  if (number == 18)
    return lacking("15-node prism", "mesh again with Mesh.SecondOrderIncomplete = 0");
  if (number == 14 || number == 19) {
    return lacking(
        "second-order pyramid",
        "mesh again with Mesh.ElementOrder = 1, or without Recombine next to tetrahedra");
  }
  return lacking("element of this kind", "mesh again with Mesh.ElementOrder = 1 or 2");
}

}  // namespace

Basis CellType::basis() const {
  if (!shape.empty()) return basis_of_shape(shape);
  if (simplex_dimension == dimension) return Basis::simplex(dimension, degree);
  Basis result = Basis::tensor_product(dimension, degree);
  if (simplex_dimension == 2) {
    result.simplex_dimension = 2;
    result.gauss_counts = {Basis::simplex(2, degree).gauss_counts[0], 1, degree + 1};
  }
  return result;
}

std::vector<int> CellType::node_order() const {
  std::vector<int> order;
  for (const auto& [i, j, k] : local_places(basis())) {
    // A pyramid is a hexahedron whose whole top is its last node.
    const std::size_t found = places.find(fmt::format("{}{}{}", i, j, k));
    order.push_back(static_cast<int>(std::min(found, places.size()) / 4));
  }
  return order;
}

const CellType& cell_type(Offset number) {
  for (const CellType& type : cell_types) {
    if (type.number == number) return type;
  }
  throw unusable_type(number);
}

}  // namespace femish::gmsh
