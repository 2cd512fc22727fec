#include <boost/test/unit_test.hpp>
#include <cmath>
#include <set>

#include "basis/shape_table.hpp"
#include "basis/shapes.hpp"
#include "core/index.hpp"

using namespace femish;

namespace {

Basis mixed(std::array<int, 3> steps, std::array<Slopes, 3> slopes) {
  return {.dimension = 3, .steps = steps, .slopes = slopes};
}

Basis sector(Basis basis, Collapse collapse) {
  basis.collapse = collapse;
  if (basis.has_slopes())
    basis.slopes[collapse.towards] = collapse.end == 0 ? Slopes::at_end : Slopes::at_start;
  return basis;
}

std::vector<Basis> every_kind() {
  Basis prism = Basis::tensor_product(3, 2);
  prism.simplex_dimension = 2;
  std::vector<Basis> bases{Basis::tensor_product(1, 3),
                           mixed({1, 2, 1}, {Slopes::at_start, Slopes::none, Slopes::at_end}),
                           Basis::simplex(2, 3),
                           prism,
                           sector(Basis::cubic_hermite(2, Scaling::unit), {{true}, 1, 0}),
                           sector(Basis::cubic_hermite(3, Scaling::unit), {{true}, 1, 1}),
                           sector(Basis::tensor_product(3, 2), {{true, true}, 2, 1})};
  for (const ElementShape& shape : declared_shapes()) bases.push_back(shape.basis);
  return bases;
}

double factorial(int n) { return std::tgamma(n + 1); }

}  // namespace

BOOST_AUTO_TEST_SUITE(basis_test)

BOOST_AUTO_TEST_CASE(each_function_picks_out_its_own_value_or_slope) {
  for (const Basis& basis : every_kind()) {
    const std::vector<BasisParameter> parameters = parameters_of(basis);
    Quadrature nodes;
    for (const LocalPlace& place : local_places(basis)) nodes.push_back({xi_of(basis, place), 1});
    const ShapeTable shapes(basis, nodes);
    for (Index own = 0; own < size_of(parameters); ++own) {
      const auto [node, slot, derivative] = parameters[own];
      if (derivative != 0 && (derivative & (derivative - 1)) != 0) continue;
      const auto row = derivative == 0 ? shapes.values(node)
                                       : shapes.derivatives(node, static_cast<int>(derivative / 2));
      for (Index other = 0; other < size_of(parameters); ++other) {
        BOOST_TEST(std::abs(row[other] - (other == own ? 1 : 0)) < 1e-14);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(value_functions_sum_to_one_and_derivatives_match_differences) {
  constexpr double step = 1e-6;
  for (const Basis& basis : every_kind()) {
    const std::vector<BasisParameter> parameters = parameters_of(basis);
    for (int direction = 0; direction < basis.dimension; ++direction) {
      Quadrature points(3, {{0.21, 0.33, 0.17}, 1});
      points[1].xi[direction] += step;
      points[2].xi[direction] -= step;
      const ShapeTable shapes(basis, points);
      double sum = 0;
      for (Index i = 0; i < size_of(parameters); ++i) {
        if (parameters[i].derivative == 0) sum += shapes.values(0)[i];
        const double difference = (shapes.values(1)[i] - shapes.values(2)[i]) / (2 * step);
        BOOST_TEST(std::abs(shapes.derivatives(0, direction)[i] - difference) < 1e-8);
      }
      BOOST_TEST(std::abs(sum - 1) < 1e-14);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_side_has_just_the_nodes_whose_functions_reach_it) {
  for (const auto& [name, basis] : declared_shapes()) {
    for (const Side& side : sides_of(basis)) {
      const Xi within{side.dimension > 0 ? 0.21 : 0, side.dimension > 1 ? 0.37 : 0};
      const ShapeTable shapes(basis, {{side.xi_at(within), 1}});
      std::set<int> reaching;
      for (Index i = 0; const BasisParameter& parameter : parameters_of(basis)) {
        if (std::abs(shapes.values(0)[i++]) > 1e-12) reaching.insert(parameter.node);
      }
      BOOST_TEST(std::ranges::is_permutation(side.nodes, reaching), name);
    }
  }
}

BOOST_AUTO_TEST_CASE(quadratic_hermite_has_the_functions_of_cmiss) {
  constexpr double xi = 0.3;
  const auto values = [&](Slopes slopes) {
    const ShapeTable shapes({.steps = {1}, .slopes = {slopes}}, {{{xi}, 1}});
    return std::vector(shapes.values(0).begin(), shapes.values(0).end());
  };
  const std::vector slope_at_end{(1 - xi) * (1 - xi), xi * (2 - xi), xi * (xi - 1)};
  const std::vector slope_at_start{1 - xi * xi, xi * (1 - xi), xi * xi};
  for (const int i : {0, 1, 2}) {
    BOOST_TEST(std::abs(values(Slopes::at_end)[i] - slope_at_end[i]) < 1e-15);
    BOOST_TEST(std::abs(values(Slopes::at_start)[i] - slope_at_start[i]) < 1e-15);
  }
}

// Over the unit simplex, x^a y^b z^c integrates to a! b! c! / (a + b + c + dimension)!.
BOOST_AUTO_TEST_CASE(simplex_rules_have_their_degrees) {
  for (const auto& [dimension, count, degree] :
       {std::array{2, 1, 1}, {2, 3, 2}, {2, 4, 3}, {2, 7, 5}, {3, 1, 1}, {3, 4, 2}, {3, 14, 5}}) {
    Basis basis = Basis::simplex(dimension, 1);
    basis.gauss_counts[0] = count;
    const Quadrature rule = gauss_rule(basis);
    BOOST_TEST(size_of(rule) == count);
    for (const auto& [a, b, c] : local_places(Basis::simplex(dimension, degree))) {
      double sum = 0;
      for (const auto& [xi, weight] : rule)
        sum += weight * std::pow(xi[0], a) * std::pow(xi[1], b) * std::pow(xi[2], c);
      BOOST_TEST(std::abs(sum - factorial(a) * factorial(b) * factorial(c) /
                                    factorial(a + b + c + dimension)) < 1e-15);
    }
  }
}

BOOST_AUTO_TEST_CASE(n_gauss_points_integrate_degree_2n_minus_1) {
  for (int count = 1; count <= 20; ++count) {
    double sum = 0;
    for (const auto& [xi, weight] : gauss_rule({.gauss_counts = {count, 1, 1}}))
      sum += weight * std::pow(xi[0], 2 * count - 1);
    BOOST_TEST(std::abs(sum - 0.5 / count) < 1e-15);
  }
}

BOOST_AUTO_TEST_SUITE_END()
