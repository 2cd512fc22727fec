// Stripe storage against compressed rows, and against the memory's own speed.

#include <fmt/core.h>
#include <omp.h>

#include <cstdlib>
#include <functional>

#include "bench/timing.hpp"
#include "core/error.hpp"
#include "core/parallel.hpp"
#include "solvers/conjugate_gradient.hpp"
#include "sparse/model_matrices.hpp"
#include "sparse/ordering.hpp"
#include "sparse/pierced_grid.hpp"
#include "sparse/stripes/network.hpp"
#include "sparse/triangular_solves.hpp"

using namespace femish;
using namespace femish::bench;
using namespace femish::testing;

namespace {

using Vector = std::vector<double>;

void require_close(const Vector& found, const Vector& expected, double tolerance) {
  const double difference = largest_difference(found, expected);
  if (!(difference <= tolerance)) throw Error(fmt::format("An answer is out by {}", difference));
}

/// The times of each action, ascending. The actions take turns, so that all meet the same
/// conditions and none finds its own matrix in the cache.
std::vector<Vector> race(int rounds, const std::vector<std::function<void()>>& actions) {
  std::vector<Vector> times(actions.size());
  for (int round = 0; round < rounds; ++round) {
    for (Index k = 0; k < size_of(actions); ++k) times[k].push_back(seconds(actions[k]));
  }
  for (Vector& series : times) std::sort(series.begin(), series.end());
  return times;
}

/// A product must read the matrix and x once, and write y once.
double product_bytes(const MatrixArrays& matrix) {
  return static_cast<double>(
      std::span(matrix.row_index).size_bytes() + std::span(matrix.column_index).size_bytes() +
      std::span(matrix.values).size_bytes() + 2 * sizeof(double) * matrix.row_count);
}

void compare_products(const CompressedRowMatrix& rows) {
  const RowColumnMatrix pairs = to_row_column(rows);
  const StripeMatrix stripes = to_stripes(rows);
  const Vector x = small_integers(rows.row_count);
  std::vector<Vector> y(3, Vector(x.size()));

  // STREAM's triad, counted as STREAM does: 24 bytes an item.
  constexpr Index length = 20'000'000;
  Array<double> a(length);
  const Array<double> b(length, 1.0);
  const Array<double> c(length, 2.0);
  const auto triad = [&] {
    for_each_range(length, 1, [&](Index begin, Index end) {
      for (Index i = begin; i < end; ++i) a[i] = b[i] + 3 * c[i];
    });
  };

  constexpr int rounds = 41;
  const std::vector<Vector> times =
      race(rounds, {triad, [&] { multiply(rows, x, y[0]); }, [&] { multiply(pairs, x, y[1]); },
                    [&] { multiply(stripes, x, y[2]); }});
  for (const Vector& product : y) require_close(product, plain_product(rows, x), 1e-12);
  require_close({a.front(), a.back()}, {7, 7}, 0);

  const auto summarise = [&](std::string_view statistic, int rank) {
    const double triad_rate = 24.0 * length / times[0][rank];
    const auto report = [&](std::string_view name, const MatrixArrays& matrix, double time) {
      const double rate = product_bytes(matrix) / time;
      fmt::print("    {:<16}{:7.2f} ms {:6.1f} GB/s\n", name, 1e3 * time, rate / 1e9);
      return rate;
    };
    fmt::print("  {} of {} rounds\n    {:<26} {:6.1f} GB/s\n", statistic, rounds, "triad",
               triad_rate / 1e9);
    report("compressed rows", rows, times[1][rank]);
    report("row-column", pairs, times[2][rank]);
    const double stripe_rate = report("stripes", stripes, times[3][rank]);
    fmt::print("    stripes: {:.2f}x compressed rows (target 1.4), {:.0f}% of triad (target 80)\n",
               times[1][rank] / times[3][rank], 100 * stripe_rate / triad_rate);
  };
  summarise("best", 0);
  summarise("median", rounds / 2);
}

void compare_solves(const CompressedRowMatrix& rows) {
  const Vector expected = small_integers(rows.row_count);
  const Vector load = plain_product(rows, expected);
  const auto report = [&](std::string_view name, const auto& matrix) {
    Vector x(load.size());
    IterationResult result;
    const double time =
        seconds([&] { result = solve_by_conjugate_gradients(matrix, load, x, 1e-10); });
    require_close(x, expected, 1e-5);
    fmt::print("  {:<16}{:7.2f} s, {} iterations\n", name, time, result.iterations);
  };
  report("compressed rows", rows);
  report("row-column", to_row_column(rows));
  report("stripes", to_stripes(rows));
}

void compare_kernels(std::string_view name, const CompressedRowMatrix& rows) {
  const CompressedRowMatrix lower = strictly_lower(rows, 1.0 / 64);
  const CompressedRowMatrix upper = transposed(lower);
  const StripeMatrix stripes = to_stripes(rows);
  const StripeMatrix lower_stripes = to_stripes(lower);
  const StripeMatrix upper_stripes = to_stripes(upper);
  const Vector b = small_integers(rows.row_count);
  std::vector<Vector> x(4, Vector(b.size()));
  const auto substitute = [&](const auto& first, const auto& second, Vector& result) {
    substitute_forward(first, b, result);
    substitute_back(second, result, result);
  };
  const std::vector<Vector> times =
      race(10, {[&] { multiply(rows, b, x[0]); }, [&] { multiply(stripes, b, x[1]); },
                [&] { substitute(lower, upper, x[2]); },
                [&] { substitute(lower_stripes, upper_stripes, x[3]); }});
  require_close(x[1], x[0], 1e-11);
  require_close(x[3], x[2], 1e-11);
  fmt::print("  {:<20}{:6.2f} /{:6.2f}  {:6.2f} /{:6.2f}  {:8.0f}%\n", name, 1e3 * times[0][0],
             1e3 * times[1][0], 1e3 * times[2][0], 1e3 * times[3][0],
             100.0 * independent_slice_count(stripes) / stripes.slice_count());
}

void compare_numberings(const PiercedGrid& cells) {
  fmt::print("  {:<20}{:>14}  {:>14}  {}\n", "", "product", "substitution", "independent slices");
  const CompressedRowMatrix plain = grid_matrix(cells, "FE4", 1).matrix;
  compare_kernels("column-wise", plain);
  compare_kernels("3 colours", grid_matrix(cells, "FE4", 3).matrix);
  compare_kernels("rcm", permuted(plain, reverse_cuthill_mckee(plain)));
  compare_kernels("nested dissection", permuted(plain, nested_dissection(plain)));
}

void time_analysis(std::string_view kind) {
  const GridMatrix grid = grid_matrix({100, 100}, kind, 1);
  const double time = seconds([&] {
    const StripeStructure stripes =
        constructive_stripes(grid.matrix, grid.identities, grid.offsets);
    overlap_class_of(stripes);
    separation_of(stripes);
    simulate_network(stripes);
    least_x_buffer(stripes);
  });
  fmt::print("  {:<16}{:7.2f} s\n", kind, time);
}

}  // namespace

int main() try {
  omp_set_num_threads(2);
  const Laplacian line = line_laplacian(101, 1);
  const CompressedRowMatrix box = (line * line * line).stiffness;
  fmt::print("Product: 100^3 nodes, trilinear, 2 threads, {}\n", name_of(widest_vector_unit()));
  compare_products(box);
  fmt::print("Conjugate gradients to 1e-10 on the same matrix, with the factorisation\n");
  compare_solves(box);
  fmt::print("700 x 700 bilinear cells with a hole: ms in compressed rows / in stripes\n");
  compare_numberings({700, 700, {{201, 400, 301, 500}}});
  fmt::print("Stripe and network analysis of 100 x 100 cells\n");
  time_analysis("FE4");
  time_analysis("FE9");
  return EXIT_SUCCESS;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return EXIT_FAILURE;
}
