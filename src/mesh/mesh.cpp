#include "mesh/mesh.hpp"

#include <algorithm>
#include <bit>

namespace femish {

const CoordinateSystem& Mesh::system_at(Index node) const {
  return regions[std::countr_zero(nodes.regions_of(node))];
}

int Mesh::dimension() const {
  int highest = 0;
  for (const Index basis : elements.bases) highest = std::max(highest, bases[basis].dimension);
  return highest;
}

void Mesh::remove_elements() {
  elements = {};
  element_groups.clear();
  face_groups.clear();
  grid.reset();
  mapped_lines.clear();
  is_oriented = true;
}

Index find_number(std::span<const Index> numbers, Index number) {
  if (number >= 1 && number <= size_of(numbers) && numbers[number - 1] == number) return number - 1;
  const auto found = std::lower_bound(numbers.begin(), numbers.end(), number);
  return found != numbers.end() && *found == number ? static_cast<Index>(found - numbers.begin())
                                                    : no_index;
}

}  // namespace femish
