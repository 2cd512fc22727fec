#include "basis/shape_table.hpp"

namespace femish {
namespace {

// A polynomial and its gradient at one point, built up as a product of linear factors.
struct Product {
  double value = 1;
  Xi gradient{};

  void multiply(double factor, const Xi& factor_gradient) {
    for (int i = 0; i < 3; ++i) gradient[i] = gradient[i] * factor + value * factor_gradient[i];
    value *= factor;
  }

  // Multiplies by the polynomial in `coordinate` that is 1 at step `own` and 0 at the other steps
  // below `end`. There are `degree` steps to the unit.
  void vanish_at_steps(int own, int end, int degree, double coordinate, const Xi& direction) {
    for (int step = 0; step < end; ++step) {
      if (step == own) continue;
      const double slope = 1.0 * degree / (own - step);
      multiply((degree * coordinate - step) / (own - step),
               {slope * direction[0], slope * direction[1], slope * direction[2]});
    }
  }
};

Product shape_function(const Basis& basis, const LocalPlace& place, const Xi& xi) {
  const bool triangle = basis.shape == Basis::Shape::triangle;
  Product product;
  for (int i = 0; i < basis.dimension; ++i) {
    Xi direction{};
    direction[i] = 1;
    const int end = triangle ? place[i] : basis.degrees[i] + 1;
    product.vanish_at_steps(place[i], end, basis.degrees[i], xi[i], direction);
  }
  if (triangle) {  // the third area coordinate, 1 - xi1 - xi2
    const int own = basis.degrees[0] - place[0] - place[1];
    product.vanish_at_steps(own, own, basis.degrees[0], 1 - xi[0] - xi[1], {-1, -1, 0});
  }
  return product;
}

}  // namespace

ShapeTable::ShapeTable(const Basis& basis, Quadrature rule)
    : dimension_(basis.dimension), node_count_(basis.node_count()), rule_(std::move(rule)) {
  const std::vector<LocalPlace> places = local_places(basis);
  for (const QuadraturePoint& point : rule_) {
    auto& rows = rows_.emplace_back();
    for (const LocalPlace& place : places) {
      const Product function = shape_function(basis, place, point.xi);
      rows[0].push_back(function.value);
      for (int i = 0; i < 3; ++i) rows[1 + i].push_back(function.gradient[i]);
    }
  }
}

}  // namespace femish
