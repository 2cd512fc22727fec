#include "solvers/multigrid/multigrid.hpp"

#include <omp.h>

#include <boost/test/unit_test.hpp>
#include <numeric>

#include "core/interrupt.hpp"
#include "solvers/direct.hpp"
#include "solvers/multigrid/galerkin.hpp"
#include "solvers/multigrid/lattice.hpp"
#include "sparse/model_matrices.hpp"
#include "sparse/ordering.hpp"
#include "support/failure.hpp"

using namespace femish;
using namespace femish::testing;

namespace {

using Vector = std::vector<double>;

CompressedRowMatrix square(Index cells, int degree = 1, double aspect = 1) {
  return (line_laplacian(cells, degree) * line_laplacian(cells, degree, aspect)).stiffness;
}

CompressedRowMatrix cube(Index cells, double height = 1) {
  const Laplacian line = line_laplacian(cells, 1);
  return (line_laplacian(cells, 1, height) * line * line).stiffness;
}

IterationResult solve(const CompressedRowMatrix& matrix, const Vector& load, Vector& x,
                      double tolerance = 1e-10) {
  return solve_by_multigrid(to_blocks(matrix, 1), {}, constant_mode(matrix.row_count), load, x,
                            tolerance);
}

/// Solves for a known x, and returns the iterations taken.
int check_multigrid_solves(const CompressedRowMatrix& matrix) {
  const Vector expected = small_integers(matrix.row_count);
  const Vector load = plain_product(matrix, expected);
  Vector x(load.size(), NAN);
  const IterationResult result = solve(matrix, load, x);
  BOOST_TEST(relative_residual(matrix, load, x) <= 1e-10);
  BOOST_TEST(largest_difference(x, expected) < 1e-5);
  return result.iterations;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(multigrid_test)

BOOST_AUTO_TEST_CASE(blocks_multiply_like_compressed_rows) {
  const CompressedRowMatrix matrix = random_matrix(6000, 90'000, 40, 3);
  const Vector x = small_integers(matrix.row_count);
  for (const int size : {1, 2, 3, 6}) {
    const BlockMatrix blocks = to_blocks(matrix, size);
    Vector y(x.size());
    multiply(blocks, x, y);
    BOOST_TEST(y == plain_product(matrix, x));
    BOOST_TEST(plain_product(to_compressed_rows(blocks), x) == y);
    BOOST_TEST(blocks.diagonal()[4321] == matrix.at(4321, 4321));
  }
}

BOOST_AUTO_TEST_CASE(a_grid_shares_its_layouts) {
  const BlockMatrix blocks = to_blocks(square(100), 1);
  BOOST_TEST(std::ssize(blocks.column_index) < blocks.block_count() / 100);
}

BOOST_AUTO_TEST_CASE(the_coarse_matrix_is_the_triple_product) {
  const CompressedRowMatrix matrix = square(25);
  for (const auto& [rows, columns] : {std::pair{1, 1}, {2, 3}, {3, 3}, {3, 6}, {6, 6}}) {
    const CompressedRowMatrix pattern = random_matrix(matrix.row_count / rows, 900, 9, 5);
    const Vector entries = small_integers(size_of(pattern.values) * rows * columns);
    const Prolongation p{rows,
                         columns,
                         pattern.row_count,
                         pattern.row_index,
                         pattern.column_index,
                         {entries.begin(), entries.end()}};
    // u^T (P^T A P) v = (P u)^T A (P v)
    const auto interpolated = [&](const Vector& coarse) {
      std::vector<float> fine(matrix.row_count);
      p.add_interpolated(std::vector<float>(coarse.begin(), coarse.end()).data(), fine.data());
      return Vector(fine.begin(), fine.end());
    };
    const auto energy = [](const CompressedRowMatrix& a, const Vector& u, const Vector& v) {
      return std::inner_product(u.begin(), u.end(), plain_product(a, v).begin(), 0.0);
    };
    const Vector u = small_integers(p.coarse_count * columns, 7);
    const Vector v = small_integers(p.coarse_count * columns, 8);
    const BlockMatrix coarse = galerkin_product(to_blocks(matrix, rows), p);
    BOOST_TEST(energy(to_compressed_rows(coarse), u, v) ==
                   energy(matrix, interpolated(u), interpolated(v)),
               boost::test_tools::tolerance(1e-11));
  }
}

BOOST_AUTO_TEST_CASE(halving_a_grid_gives_the_matrix_of_the_coarser_elements) {
  // Away from the walls, where these matrices lack the couplings to the fixed nodes.
  const auto check = [](const CompressedRowMatrix& fine, const CompressedRowMatrix& expected,
                        Index middle) {
    const BlockMatrix matrix = to_blocks(fine, 1);
    const std::optional<BlockMatrix> coarse = galerkin_product(
        matrix, Vector(fine.row_count, 1), Lattice::suggested_by(matrix).value(), false);
    const CompressedRowMatrix rows = to_compressed_rows(coarse.value());
    BOOST_TEST(rows.column_index == expected.column_index);
    for (const Index column : expected.columns_of(middle))
      BOOST_TEST(std::abs(rows.at(middle, column) - expected.at(middle, column)) < 1e-13);
  };
  const auto line = [](Index cells, double length) { return line_laplacian(cells, 1, length); };
  check((line(10, 1) * line(14, 1.5)).stiffness, (line(6, 2) * line(8, 3)).stiffness, 2 * 7 + 3);
  check((line(10, 1) * line(14, 1.5) * line(12, 1)).stiffness,
        (line(6, 2) * line(8, 3) * line(7, 2)).stiffness, (2 * 7 + 3) * 6 + 2);

  const BlockMatrix stretched = to_blocks(square(20, 1, 10), 1);
  BOOST_TEST(!galerkin_product(stretched, Vector(stretched.row_count, 1),
                               Lattice::suggested_by(stretched).value(), true));
}

BOOST_AUTO_TEST_CASE(iterations_hardly_grow_with_the_mesh) {
  const int small = check_multigrid_solves(square(60));
  BOOST_TEST(small <= 15);
  BOOST_TEST(check_multigrid_solves(square(480)) <= small + 3);
  BOOST_TEST(check_multigrid_solves(square(257)) <= small + 3);
  BOOST_TEST(check_multigrid_solves(cube(40)) <= 15);
  BOOST_TEST(check_multigrid_solves(square(400, 1, 4)) <=
             check_multigrid_solves(square(100, 1, 4)) + 5);
}

BOOST_AUTO_TEST_CASE(stretched_quadratic_and_renumbered_grids_converge_quickly) {
  BOOST_TEST(check_multigrid_solves(square(200, 1, 100)) <= 20);
  BOOST_TEST(check_multigrid_solves(cube(30, 0.05)) <= 20);
  BOOST_TEST(check_multigrid_solves(cube(30, 20)) <= 20);
  BOOST_TEST(check_multigrid_solves(square(60, 2)) <= 25);
  BOOST_TEST(check_multigrid_solves(permuted(square(100), nested_dissection(square(100)))) <= 20);
}

BOOST_AUTO_TEST_CASE(units_beyond_single_precision_do_no_harm) {
  const int usual = check_multigrid_solves(square(80));
  for (const double unit : {1e-90, 1e90}) {
    CompressedRowMatrix matrix = square(80);
    for (double& value : matrix.values) value *= unit;
    BOOST_TEST(check_multigrid_solves(matrix) <= usual + 1);
  }
}

BOOST_AUTO_TEST_CASE(a_matrix_with_nothing_to_coarsen_is_only_smoothed) {
  BOOST_TEST(check_multigrid_solves((line_laplacian(80, 1) * line_laplacian(80, 1)).mass) <= 20);
}

BOOST_AUTO_TEST_CASE(fixed_rows_are_left_out) {
  // Without its ends a uniform line of n - 2 unknowns under unit load rises to (n - 1)^2 / 8.
  const Index order = 5001;
  Vector load(order, 1);
  load.front() = load.back() = 0;
  Vector x(order);
  solve_by_multigrid(to_blocks(line_laplacian(order + 1, 1).stiffness, 1),
                     std::vector<Index>{0, order - 1}, constant_mode(order), load, x, 1e-8);
  BOOST_TEST(x.front() == 0);
  BOOST_TEST(x[order / 2] == 5000.0 * 5000 / 8, boost::test_tools::tolerance(1e-8));
}

BOOST_AUTO_TEST_CASE(results_repeat_at_any_one_thread_count) {
  const CompressedRowMatrix matrix = cube(36, 2);
  const Vector load(matrix.row_count, 1);
  const int usual = omp_get_max_threads();
  for (const int count : {1, 2, 3}) {
    omp_set_num_threads(count);
    Vector first(load.size());
    Vector second(load.size());
    solve(matrix, load, first);
    solve(matrix, load, second);
    BOOST_TEST(first == second);
    BOOST_TEST(relative_residual(matrix, load, first) <= 1e-10);
  }
  omp_set_num_threads(usual);
}

BOOST_AUTO_TEST_CASE(failures_are_errors) {
  auto [matrix, mass] = line_laplacian(80, 1) * line_laplacian(80, 1);
  const Vector load(matrix.row_count, 1);
  Vector x(load.size());
  const CompressedRowMatrix& tried = matrix;
  const auto failure = [&] { return failure_of([&] { solve(tried, load, x); }); };
  request_interrupt();
  BOOST_TEST(contains(failure(), "Interrupted"));
  clear_interrupt();
  for (std::size_t k = 0; k < mass.values.size(); ++k) matrix.values[k] -= 0.1 * mass.values[k];
  BOOST_TEST(contains(failure(), "not positive definite"));
  matrix.values[7] = NAN;
  BOOST_TEST(contains(failure(), "not finite"));
}

BOOST_AUTO_TEST_SUITE_END()
