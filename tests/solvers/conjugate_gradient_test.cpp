#include "solvers/conjugate_gradient.hpp"

#include <omp.h>

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numeric>

#include "core/interrupt.hpp"
#include "solvers/incomplete_cholesky.hpp"
#include "sparse/model_matrices.hpp"
#include "sparse/ordering.hpp"
#include "sparse/pierced_grid.hpp"
#include "support/failure.hpp"

using namespace femish;
using namespace femish::testing;

namespace {

using Vector = std::vector<double>;

CompressedRowMatrix square_laplacian(Index cells, int degree, double aspect = 1) {
  return (line_laplacian(cells, degree) * line_laplacian(cells, degree, aspect)).stiffness;
}

CompressedRowMatrix from_dense(Index order, const Vector& values) {
  std::vector<MatrixEntry> entries;
  for (Index k = 0; k < size_of(values); ++k) {
    if (values[k] != 0) entries.push_back({k / order, k % order, values[k]});
  }
  return compress(order, order, entries);
}

/// Kershaw's example: positive definite, but its last incomplete pivot is -5.
CompressedRowMatrix kershaw_matrix() {
  return from_dense(4, {3, -2, 0, 2, -2, 3, -2, 0, 0, -2, 3, -2, 2, 0, -2, 3});
}

/// Solves for a known x in every storage. Returns the iterations taken.
int check_solves(const CompressedRowMatrix& matrix) {
  const Vector expected = small_integers(matrix.row_count);
  const Vector load = plain_product(matrix, expected);
  const auto solve = [&](const auto& stored) {
    Vector x(load.size(), NAN);
    const IterationResult result = solve_by_conjugate_gradients(stored, load, x, 1e-13);
    BOOST_TEST(result.residual <= 1e-13);
    BOOST_TEST(!result.limited_by_rounding);
    BOOST_TEST(largest_difference(x, expected) < 1e-8);
    return result.iterations;
  };
  const int iterations = solve(matrix);
  BOOST_TEST(std::abs(solve(to_row_column(matrix)) - iterations) <= 1 + iterations / 20);
  BOOST_TEST(std::abs(solve(to_stripes(matrix)) - iterations) <= 1 + iterations / 20);
  return iterations;
}

std::string failure_to_solve(const CompressedRowMatrix& matrix, const Vector& load) {
  const Vector before(load.size(), 7);
  Vector x = before;
  std::string report = failure_of([&] { solve_by_conjugate_gradients(matrix, load, x, 1e-10); });
  BOOST_TEST(x == before);
  return report;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(conjugate_gradient_test)

BOOST_AUTO_TEST_CASE(every_numbering_and_storage_gives_the_solution) {
  for (const std::string_view kind : {"FD5", "FE4", "FE6"}) {
    for (const int colours : {1, 3, 5}) {
      check_solves(grid_matrix({8, 26, {{3, 6, 5, 9}}}, kind, colours).matrix);
    }
  }
  const Laplacian line = line_laplacian(5, 2);
  const CompressedRowMatrix box = (line * line * line).stiffness;
  check_solves(box);
  check_solves(permuted(box, reverse_cuthill_mckee(box)));
  check_solves(permuted(box, nested_dissection(box)));
}

BOOST_AUTO_TEST_CASE(a_matrix_without_fill_takes_one_step) {
  BOOST_TEST(check_solves(line_laplacian(40, 2).stiffness) == 1);
}

BOOST_AUTO_TEST_CASE(a_shift_repairs_the_factorisation) {
  BOOST_TEST(incomplete_cholesky(square_laplacian(8, 1)).shift == 0);
  BOOST_TEST(incomplete_cholesky(kershaw_matrix()).shift > 0);
  check_solves(kershaw_matrix());
}

BOOST_AUTO_TEST_CASE(stretched_quadratic_elements) { check_solves(square_laplacian(12, 2, 30)); }

BOOST_AUTO_TEST_CASE(units_do_not_matter) {
  const int iterations = check_solves(square_laplacian(10, 2));
  for (const double scale : {1e-200, 1e-12, 1e12, 1e200}) {
    CompressedRowMatrix matrix = square_laplacian(10, 2);
    for (double& value : matrix.values) value *= scale;
    BOOST_TEST(check_solves(matrix) == iterations);
  }
}

BOOST_AUTO_TEST_CASE(nothing_to_solve) {
  BOOST_TEST(check_solves(compress(0, 0, {})) == 0);
  Vector x(4, NAN);
  const IterationResult result =
      solve_by_conjugate_gradients(kershaw_matrix(), Vector(4, 0.0), x, 1e-10);
  BOOST_TEST(result.iterations == 0);
  BOOST_TEST(result.residual == 0);
  BOOST_TEST(x == Vector(4, 0.0));
}

BOOST_AUTO_TEST_CASE(the_residual_is_the_true_one) {
  const CompressedRowMatrix matrix = square_laplacian(30, 1);
  const Vector load(matrix.row_count, 3);
  Vector x(load.size());
  const double residual = solve_by_conjugate_gradients(matrix, load, x, 1e-5).residual;
  double squared = 0;
  for (const double value : plain_product(matrix, x)) squared += (value - 3) * (value - 3);
  BOOST_TEST(residual <= 1e-5);
  BOOST_TEST(residual == std::sqrt(squared) / (3 * 29), boost::test_tools::tolerance(1e-6));
}

BOOST_AUTO_TEST_CASE(a_tolerance_below_rounding_is_flagged) {
  const CompressedRowMatrix matrix = square_laplacian(40, 2);
  const Vector load(matrix.row_count, 1);
  for (const double tolerance : {1e-15, 1e-30, 0.0}) {
    Vector x(load.size());
    const IterationResult result = solve_by_conjugate_gradients(matrix, load, x, tolerance);
    BOOST_TEST(result.limited_by_rounding);
    BOOST_TEST(result.residual < 1e-11);
  }
}

BOOST_AUTO_TEST_CASE(the_thread_count_changes_no_bit) {
  const StripeMatrix matrix = to_stripes(square_laplacian(200, 1));
  const Vector load = small_integers(matrix.row_count);
  const auto solution_with = [&](int threads) {
    const int usual = omp_get_max_threads();
    omp_set_num_threads(threads);
    Vector x(load.size());
    solve_by_conjugate_gradients(matrix, load, x, 1e-2);
    omp_set_num_threads(usual);
    return x;
  };
  BOOST_TEST(solution_with(1) == solution_with(2));
}

BOOST_AUTO_TEST_CASE(an_indefinite_matrix_is_an_error) {
  for (const Vector& values : {Vector{1, 2, 2, 1}, {1, 0, 0, -1}, {0, 1, 1, 0}, {1, 99, 99, 1}}) {
    const std::string report = failure_to_solve(from_dense(2, values), {1, 0});
    BOOST_TEST(contains(report, "not positive definite"), report);
    BOOST_TEST(contains(report, "fem define solve;c method direct"));
  }
  BOOST_TEST(contains(failure_to_solve(from_dense(2, {1, 2, 2, 1}), {1, -1}),
                      "at step 1, with residual 1"));
}

BOOST_AUTO_TEST_CASE(a_floating_model_is_an_error) {
  for (const PiercedGrid& cells : {PiercedGrid{1, 1}, {9, 4}, {40, 40}}) {
    CompressedRowMatrix matrix = grid_matrix(cells, "FE4", 1).matrix;
    for (Index row = 0; row < matrix.row_count; ++row) {
      const std::span<const double> values = matrix.values_of(row);
      const double row_sum = std::accumulate(values.begin(), values.end(), 0.0);
      for (Offset entry = matrix.row_index[row]; entry < matrix.row_index[row + 1]; ++entry) {
        if (matrix.column_index[entry] == row) matrix.values[entry] -= row_sum;
      }
    }
    for (double& value : matrix.values) value /= 3;  // so that it is singular only to rounding
    const std::string report = failure_to_solve(matrix, Vector(matrix.row_count, 1));
    BOOST_TEST(contains(report, "singular"), report);
  }
}

BOOST_AUTO_TEST_CASE(an_unconverged_solve_is_an_error) {
  // Its curvature is always positive, but without symmetry the directions are not conjugate.
  const std::string report = failure_to_solve(from_dense(2, {1, 0.9, -0.9, 1}), {1, 2});
  BOOST_TEST(contains(report, "did not converge at step 120, with residual"), report);
  BOOST_TEST(contains(report, "fem define solve;c method direct"));
}

BOOST_AUTO_TEST_CASE(values_must_be_finite) {
  BOOST_TEST(contains(failure_to_solve(kershaw_matrix(), {1, NAN, 1, 1}), "not finite"));
  BOOST_TEST(contains(failure_to_solve(from_dense(2, {1, 0, 0, INFINITY}), {1, 1}), "See row 2"));
  BOOST_TEST(contains(failure_to_solve(from_dense(1, {1e-200}), {1e200}), "not finite"));
}

BOOST_AUTO_TEST_CASE(an_interrupt_stops_the_solve) {
  request_interrupt();
  const std::string report = failure_to_solve(kershaw_matrix(), {1, 1, 1, 1});
  clear_interrupt();
  BOOST_TEST(contains(report, "Interrupted"));
}

BOOST_AUTO_TEST_SUITE_END()
