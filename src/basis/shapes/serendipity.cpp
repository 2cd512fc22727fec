// Quadratic elements with nodes only at the corners and in the middles of the edges.

#include <algorithm>

#include "basis/shape_function.hpp"
#include "basis/shapes.hpp"

namespace femish {
namespace {

constexpr int middle = 1;

bool is_on_an_edge(const LocalPlace& place) { return std::ranges::count(place, middle) <= 1; }

// Along each direction the factor is 4 xi (1 - xi) for a node in the middle, and otherwise t, which
// runs from 0 at the far side to 1 at the node's own. A corner has one more, 1 - 2 sum (1 - t),
// which vanishes at the middles of its edges.
ShapeFunction serendipity_function(const Basis& basis, const LocalPlace& place, const Xi& xi) {
  ShapeFunction function;
  double away = 0;
  Xi away_gradient{};
  for (int i = 0; i < basis.dimension; ++i) {
    Xi along{};
    along[i] = 1;
    if (place[i] == middle) {
      function.vanish_at_steps(middle, 3, 2, xi[i], along);
      continue;
    }
    const int end = place[i] / 2;
    function.vanish_at_steps(end, 2, 1, xi[i], along);
    away_gradient[i] = end == 0 ? 1 : -1;
    away += away_gradient[i] * (xi[i] - end);
  }
  if (std::ranges::count(place, middle) == 0) function.multiply(1, -2, away, away_gradient);
  return function;
}

constexpr ShapeFamily serendipity{"quadratic serendipity", is_on_an_edge, serendipity_function};

Basis serendipity_basis(int dimension) {
  Basis basis = Basis::tensor_product(dimension, 2);
  basis.family = &serendipity;
  return basis;
}

}  // namespace

ElementShape quad8_shape() { return {"quad8", serendipity_basis(2)}; }
ElementShape hex20_shape() { return {"hex20", serendipity_basis(3)}; }

}  // namespace femish
