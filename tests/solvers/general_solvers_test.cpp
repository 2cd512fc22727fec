#include <boost/test/unit_test.hpp>

#include "solvers/direct.hpp"
#include "solvers/gmres.hpp"
#include "sparse/model_matrices.hpp"
#include "support/failure.hpp"

using namespace femish;
using namespace femish::testing;

namespace {

using Vector = std::vector<double>;

/// K - shift M on a square, plus a skew part like that of advection.
CompressedRowMatrix square_operator(Index cells, double shift, double advection = 0) {
  auto [matrix, mass] = line_laplacian(cells, 1) * line_laplacian(cells, 1);
  for (Index row = 0; row < matrix.row_count; ++row) {
    for (Offset entry = matrix.row_index[row]; entry < matrix.row_index[row + 1]; ++entry) {
      const Index step = matrix.column_index[entry] - row;
      matrix.values[entry] +=
          (std::abs(step) == 1 ? advection * step : 0) - shift * mass.values[entry];
    }
  }
  return matrix;
}

double error_of(const DirectSolver& solver, const CompressedRowMatrix& matrix, unsigned seed = 1) {
  const Vector expected = small_integers(matrix.row_count, seed);
  return largest_difference(solver.solve(plain_product(matrix, expected)), expected);
}

double gmres_error(const CompressedRowMatrix& matrix) {
  const Vector expected = small_integers(matrix.row_count);
  const Vector load = plain_product(matrix, expected);
  Vector x(load.size(), NAN);
  const IterationResult result = solve_by_gmres(matrix, load, x, 1e-12);
  BOOST_TEST(relative_residual(matrix, load, x) <= 1e-12);
  BOOST_TEST(result.residual == relative_residual(matrix, load, x),
             boost::test_tools::tolerance(1e-6));
  return largest_difference(x, expected);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(general_solvers_test)

BOOST_AUTO_TEST_CASE(factors_outlive_their_matrix_and_serve_many_loads) {
  for (const double advection : {0.0, 0.5}) {
    DirectSolver first(square_operator(20, 0, advection));
    const DirectSolver solver = std::move(first);
    BOOST_TEST(solver.library() == (advection == 0 ? "CHOLMOD" : "UMFPACK"));
    for (const unsigned seed : {1, 2, 3}) {
      BOOST_TEST(error_of(solver, square_operator(20, 0, advection), seed) < 1e-11);
    }
  }
}

BOOST_AUTO_TEST_CASE(refactorising_follows_the_matrix_in_and_out_of_definiteness) {
  for (const Index cells : {8, 90}) {  // CHOLMOD takes supernodes for the larger only
    DirectSolver solver(square_operator(5, 0));
    for (const double shift : {0.0, -1.0, 0.7, 0.9, -2.0}) {
      const CompressedRowMatrix matrix = square_operator(cells, shift);
      solver.refactorise(matrix);
      BOOST_TEST(solver.library() == (shift > 0 ? "UMFPACK" : "CHOLMOD"));
      BOOST_TEST(error_of(solver, matrix) < 1e-8);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_singular_matrix_leaves_no_stale_factors) {
  const auto pair = [](double coupling) {
    return compress(2, 2, {{0, 0, 1}, {0, 1, coupling}, {1, 0, coupling}, {1, 1, 1}});
  };
  DirectSolver solver(pair(0.5));
  BOOST_TEST(contains(failure_of([&] { solver.refactorise(pair(1)); }), "singular"));
  BOOST_TEST(contains(failure_of([&] { solver.solve(Vector{1, 1}); }), "singular"));
  solver.refactorise(pair(0.25));
  BOOST_TEST(error_of(solver, pair(0.25)) < 1e-14);
}

BOOST_AUTO_TEST_CASE(gmres_solves_unsymmetric_and_indefinite_systems) {
  BOOST_TEST(gmres_error(square_operator(60, 0)) < 1e-8);
  BOOST_TEST(gmres_error(square_operator(40, 0, 1)) < 1e-8);
  BOOST_TEST(gmres_error(square_operator(40, 0, 20)) < 1e-8);
  BOOST_TEST(gmres_error(square_operator(30, 0.3)) < 1e-7);
}

BOOST_AUTO_TEST_CASE(gmres_passes_zero_pivots) {
  BOOST_TEST(gmres_error(compress(3, 3, {{0, 1, 1}, {1, 2, 2}, {2, 0, 3}})) < 1e-12);
  // A saddle point, with the constraint first.
  BOOST_TEST(gmres_error(compress(
                 3, 3, {{0, 1, 1}, {0, 2, 1}, {1, 0, 1}, {1, 1, 2}, {2, 0, 1}, {2, 2, 3}})) <
             1e-12);
}

BOOST_AUTO_TEST_CASE(gmres_reports_the_limit_of_rounding) {
  const CompressedRowMatrix matrix = square_operator(30, 0, 0.1);
  Vector x(matrix.row_count);
  const IterationResult result = solve_by_gmres(matrix, Vector(x.size(), 0.1), x, 1e-20);
  BOOST_TEST(result.limited_by_rounding);
  BOOST_TEST(result.residual < 1e-12);
}

BOOST_AUTO_TEST_CASE(gmres_failures_leave_the_solution_alone) {
  const auto failure = [](const CompressedRowMatrix& matrix, const Vector& load) {
    Vector x{7, 7};
    std::string report = failure_of([&] { solve_by_gmres(matrix, load, x, 1e-8); });
    BOOST_TEST(x == Vector({7, 7}));
    return report;
  };
  const CompressedRowMatrix ones = compress(2, 2, {{0, 0, 1}, {0, 1, 1}, {1, 0, 1}, {1, 1, 1}});
  BOOST_TEST(contains(failure(ones, {1, 2}), "did not converge"));
  BOOST_TEST(contains(failure(ones, {1, NAN}), "not finite"));
  BOOST_TEST(contains(failure(compress(2, 2, {{0, 0, 1}}), {1, 1}), "Row 2 is zero"));
}

BOOST_AUTO_TEST_SUITE_END()
