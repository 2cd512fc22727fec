#include "basis/shape_table.hpp"

#include "basis/shape_function.hpp"

namespace femish {
namespace {

// Hermite, with t the distance from the function's own node:
//
//     slopes at            value                slope
//     both nodes           (1 - t)^2 (1 + 2t)   t (1 - t)^2
//     its own node         (1 - t) (1 + t)      t (1 - t)
//     the other node       (1 - t)^2
void multiply_by_hermite(ShapeFunction& product, Slopes slopes, int node, bool is_slope, double xi,
                         const Xi& along) {
  const double t = node == 0 ? xi : 1 - xi;
  const double sense = node == 0 ? 1 : -1;
  const Xi direction = sense * along;
  const bool own_slope = slopes != (node == 0 ? Slopes::at_end : Slopes::at_start);
  const bool other_slope = slopes == Slopes::both || !own_slope;
  product.multiply(1, -1, t, direction);
  if (other_slope) product.multiply(1, -1, t, direction);
  if (is_slope) {
    product.multiply(0, sense, t, direction);
  } else if (own_slope) {
    product.multiply(1, other_slope ? 2 : 1, t, direction);
  }
}

ShapeFunction shape_function(const Basis& basis, const LocalPlace& place, unsigned derivative,
                             const Xi& xi) {
  if (basis.family != nullptr) return basis.family->function(basis, place, xi);
  const Collapse& collapse = basis.collapse;
  const bool is_merged = place[collapse.towards] == collapse.end * basis.steps[collapse.towards];
  ShapeFunction product;
  int last_steps = basis.steps[0];  // along a simplex's last area coordinate, 1 - xi1 - xi2 ...
  double last = 1;
  Xi last_direction{};
  for (int i = 0; i < basis.dimension; ++i) {
    Xi direction{};
    direction[i] = 1;
    if (i < basis.simplex_dimension) {
      product.vanish_at_steps(place[i], place[i], basis.steps[i], xi[i], direction);
      last_steps -= place[i];
      last -= xi[i];
      last_direction[i] = -1;
    } else if (collapse.directions[i] && is_merged) {
      continue;  // the functions of the merged nodes sum to 1
    } else if (basis.slopes[i] == Slopes::none) {
      product.vanish_at_steps(place[i], basis.steps[i] + 1, basis.steps[i], xi[i], direction);
    } else {
      multiply_by_hermite(product, basis.slopes[i], place[i], (derivative >> i & 1) != 0, xi[i],
                          direction);
    }
  }
  if (basis.simplex_dimension > 0) {
    product.vanish_at_steps(last_steps, last_steps, basis.steps[0], last, last_direction);
  }
  return product;
}

}  // namespace

ShapeTable::ShapeTable(const Basis& basis, const Quadrature& rule) {
  const std::vector<LocalPlace> places = local_places(basis);
  const std::vector<BasisParameter> parameters = parameters_of(basis);
  width_ = parameters.size();
  rows_.resize(4 * rule.size() * width_);
  for (std::size_t point = 0; point < rule.size(); ++point) {
    for (std::size_t i = 0; i < width_; ++i) {
      const ShapeFunction function = shape_function(basis, places[parameters[i].node],
                                                    parameters[i].derivative, rule[point].xi);
      double* column = &rows_[4 * point * width_ + i];
      column[0] = function.value;
      for (int direction = 0; direction < 3; ++direction) {
        column[(1 + direction) * width_] = function.gradient[direction];
      }
    }
  }
}

}  // namespace femish
