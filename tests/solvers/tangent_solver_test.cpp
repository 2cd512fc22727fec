#include "solvers/tangent_solver.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>

using namespace femish;

namespace {

// Convection and diffusion on a square grid, with a constraint on the sum over each of some cells.
std::vector<MatrixEntry> saddle_point(Index side, double drift, double unit) {
  std::vector<MatrixEntry> entries;
  Index constraint = side * side;
  for (Index node = 0; node < side * side; ++node) {
    const bool has_right = node % side + 1 < side;
    const bool has_above = node + side < side * side;
    entries.push_back({node, node, 4 * unit});
    for (const Index other : {has_right ? node + 1 : node, has_above ? node + side : node}) {
      if (other == node) continue;
      entries.push_back({node, other, (drift - 1) * unit});
      entries.push_back({other, node, (-drift - 1) * unit});
    }
    if (!has_right || !has_above || node % 2 != 0 || node / side % 2 != 0) continue;
    for (const Index corner : {node, node + 1, node + side, node + side + 1})
      entries.insert(entries.end(), {{constraint, corner, 1}, {corner, constraint, 2}});
    entries.push_back({constraint, constraint, 0});
    ++constraint;
  }
  return entries;
}

double miss(const TangentSolver& solver, const CompressedRowMatrix& matrix) {
  std::vector<double> load(matrix.row_count);
  for (Index i = 0; i < matrix.row_count; ++i) load[i] = std::cos(i);
  return relative_residual(matrix, load, solver.solve(load));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(tangent_solver_test)

BOOST_AUTO_TEST_CASE(fronts_solve_a_series_of_saddle_points) {
  constexpr Index side = 90;
  TangentSolver solver;
  for (const double drift : {0.0, 0.3, -0.9}) {
    const Index order = side * side * 5 / 4;
    const CompressedRowMatrix matrix = compress(order, order, saddle_point(side, drift, 1));
    BOOST_TEST_REQUIRE(solver.factorise(matrix));
    BOOST_TEST(!solver.has_fallen_back());
    BOOST_TEST(miss(solver, matrix) < 1e-12);
  }
}

BOOST_AUTO_TEST_CASE(units_do_not_make_a_matrix_look_singular) {
  TangentSolver solver;
  BOOST_TEST(solver.factorise(compress(125, 125, saddle_point(10, 0.1, 1e14))));
  BOOST_TEST(!solver.has_fallen_back());
}

BOOST_AUTO_TEST_CASE(pivots_beyond_a_front_are_left_to_umfpack) {
  constexpr Index order = 400;
  std::vector<MatrixEntry> entries;
  for (Index i = 0; i < order; ++i) {
    entries.push_back({i, i, 1e-30});
    if (i > 0) entries.insert(entries.end(), {{i, i - 1, 1}, {i - 1, i, 1.01}});
  }
  const CompressedRowMatrix matrix = compress(order, order, entries);
  TangentSolver solver;
  BOOST_TEST_REQUIRE(solver.factorise(matrix));
  BOOST_TEST(solver.has_fallen_back());
  BOOST_TEST(miss(solver, matrix) < 1e-10);
}

BOOST_AUTO_TEST_CASE(a_matrix_that_is_singular_but_for_rounding_is_refused) {
  constexpr Index order = 50;
  std::vector<MatrixEntry> springs;
  for (Index i = 1; i < order; ++i) {
    const double k = std::sqrt(i);
    springs.insert(springs.end(), {{i, i, k}, {i - 1, i - 1, k}, {i, i - 1, -k}, {i - 1, i, -k}});
  }
  BOOST_TEST(!TangentSolver().factorise(compress(order, order, springs)));
}

BOOST_AUTO_TEST_SUITE_END()
