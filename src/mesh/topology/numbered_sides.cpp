#include "mesh/topology/numbered_sides.hpp"

#include "mesh/bases.hpp"
#include "mesh/topology/faces.hpp"
#include "mesh/topology/lines.hpp"

namespace femish {

NumberedSides::NumberedSides(const Mesh& mesh) {
  const int dimension = mesh.dimension();
  if (dimension == 3) {
    const Faces faces(mesh);
    firsts_.resize(faces.size());
    for (Index element = 0; element < mesh.elements.size(); ++element) {
      if (mesh.basis_of(element).dimension == 3)
        of_element_.append_at(element, faces.of_element(element));
    }
  } else if (dimension == 2) {
    const Lines lines(mesh);
    firsts_.resize(lines.size());
    const std::vector<std::vector<Side>> sides = sides_by_basis(mesh);
    std::vector<Index> numbers;
    for (Index element = 0; element < mesh.elements.size(); ++element) {
      if (mesh.basis_of(element).dimension != 2) continue;
      numbers.clear();
      for (const Side& side : sides[mesh.elements.bases[element]])
        numbers.push_back(lines.between(element, side.origin, side.xi_at({1, 0, 0})));
      of_element_.append_at(element, numbers);
    }
  }
  for (Index element = 0; element < of_element_.size(); ++element) {
    for (int side = 0; side < size_of(of_element_[element]); ++side) {
      const Index number = of_element_[element][side];
      if (number != no_index && !firsts_[number]) firsts_[number] = {element, side};
    }
  }
}

Index NumberedSides::number_of(ElementSide side) const {
  const std::span<const Index> numbers = of_element_[side.element];
  return numbers.empty() ? no_index : numbers[side.side];
}

std::vector<ElementSide> NumberedSides::all() const {
  std::vector<ElementSide> sides;
  for (const std::optional<ElementSide>& side : firsts_) {
    if (side) sides.push_back(*side);
  }
  return sides;
}

}  // namespace femish
