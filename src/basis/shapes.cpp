#include "basis/shapes.hpp"

#include <algorithm>
#include <stdexcept>
#include <tuple>

namespace femish {

std::vector<ElementShape> element_shapes() {
  std::vector<ElementShape> shapes = declared_shapes();
  std::ranges::sort(shapes, {}, [](const ElementShape& shape) {
    const Basis& basis = shape.basis;
    return std::tuple(basis.has_slopes(), basis.dimension, basis.simplex_dimension,
                      basis.node_count(), shape.name);
  });
  return shapes;
}

const Basis& basis_of_shape(std::string_view name) {
  const auto found = std::ranges::find(declared_shapes(), name, &ElementShape::name);
  if (found == declared_shapes().end()) throw std::logic_error("no such shape is declared");
  return found->basis;
}

}  // namespace femish
