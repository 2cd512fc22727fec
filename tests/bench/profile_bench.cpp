// The profile solver's kernels against each other and against LAPACK's band Cholesky, dpbtrf.
// Usage: profile_bench [NODES_A_SIDE]

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <vector>

#include "bench/timing.hpp"
#include "core/array.hpp"
#include "solvers/profile/profile_solver.hpp"
#include "solvers/threads.hpp"

// NOLINTBEGIN(readability-identifier-naming): LAPACK's names
extern "C" {
void dpbtrf_(const char* triangle, const int* order, const int* band, double* matrix,
             const int* stride, int* status, std::size_t triangle_length);
void dpbtrs_(const char* triangle, const int* order, const int* band, const int* load_count,
             const double* factors, const int* stride, double* loads, const int* load_stride,
             int* status, std::size_t triangle_length);
char* openblas_get_corename();
}
// NOLINTEND(readability-identifier-naming)

namespace femish::bench {
namespace {

constexpr int repeats = 5;

struct Problem {
  CompressedRowMatrix matrix;
  int band;
  std::vector<double> solution;
  std::vector<double> load;
};

/// The bilinear Laplacian on side x side free nodes, inside a fixed boundary.
Problem grid_problem(Index side) {
  std::vector<MatrixEntry> entries;
  const Index order = side * side;
  for (Index node = 0; node < order; ++node) {
    const Index x = node % side;
    const Index y = node / side;
    for (Index j = std::max(y - 1, 0); j <= std::min(y + 1, side - 1); ++j) {
      for (Index i = std::max(x - 1, 0); i <= std::min(x + 1, side - 1); ++i) {
        entries.push_back({node, j * side + i, i == x && j == y ? 8.0 / 3 : -1.0 / 3});
      }
    }
  }
  Problem problem{compress(order, order, std::move(entries)), side + 1};
  for (Index node = 0; node < order; ++node) problem.solution.push_back(std::cos(0.01 * node));
  problem.load.resize(order);
  multiply(problem.matrix, problem.solution, problem.load);
  return problem;
}

/// The best times of several runs.
struct Result {
  double factorise = std::numeric_limits<double>::infinity();  ///< the arithmetic alone
  double total = std::numeric_limits<double>::infinity();      ///< from compressed rows to x
  double error = 0;

  void add_run(double factorise_time, double total_time, const Problem& problem,
               const std::vector<double>& x) {
    factorise = std::min(factorise, factorise_time);
    total = std::min(total, total_time);
    for (std::size_t i = 0; i < x.size(); ++i) {
      const double difference = std::abs(x[i] - problem.solution[i]);
      if (difference > error || std::isnan(difference)) error = difference;
    }
  }
};

Result time_profile(const Problem& problem, const ProfileOptions& options, int run_count) {
  Result result;
  for (int run = 0; run < run_count; ++run) {
    std::vector<double> x;
    double factorise = 0;
    const double total = seconds([&] {
      const ProfileSolver solver(problem.matrix, options);
      factorise = solver.statistics().elimination_seconds;
      x = solver.solve(problem.load);
    });
    result.add_run(factorise, total, problem, x);
  }
  return result;
}

/// `triangle` is 'L' or 'U': LAPACK's speed depends on which it is given.
Result time_lapack(const Problem& problem, char triangle) {
  const int order = problem.matrix.row_count;
  const int stride = problem.band + 1;
  const int load_count = 1;
  Result result;
  for (int run = 0; run < repeats; ++run) {
    std::vector<double> x = problem.load;
    double factorise = 0;
    const double total = seconds([&] {
      Array<double> band(Offset{order} * stride);
      for (Index j = 0; j < order; ++j) {
        double* diagonal = &band[Offset{j} * stride + (triangle == 'L' ? 0 : problem.band)];
        const std::span<const Index> rows = problem.matrix.columns_of(j);
        for (std::size_t entry = 0; entry < rows.size(); ++entry) {
          const Index below = rows[entry] - j;
          if (triangle == 'L' ? below < 0 : below > 0) continue;
          diagonal[below] = problem.matrix.values_of(j)[entry];
        }
      }
      int status = 0;
      factorise = seconds(
          [&] { dpbtrf_(&triangle, &order, &problem.band, band.data(), &stride, &status, 1); });
      dpbtrs_(&triangle, &order, &problem.band, &load_count, band.data(), &stride, x.data(), &order,
              &status, 1);
    });
    result.add_run(factorise, total, problem, x);
  }
  return result;
}

/// Prints one table, and returns whether all its answers were right.
bool compare(const Problem& problem, int thread_count) {
  set_thread_count(thread_count);
  fmt::print("\n{:<34}{:>12}{:>9}{:>10}{:>10}\n", fmt::format("{} thread(s)", thread_count),
             "factorise/s", "Gflop/s", "total/s", "error");
  const double flops = std::pow(problem.band, 2) * problem.matrix.row_count;
  bool right = true;
  const auto show = [&](std::string_view name, const Result& result) {
    fmt::print("{:<34}{:>12.3f}{:>9.1f}{:>10.3f}{:>10.1e}\n", name, result.factorise,
               flops / result.factorise / 1e9, result.total, result.error);
    right = right && result.error < 1e-10;
    return result;
  };
  const auto run = [&](const ProfileSettings& settings, VectorUnit unit, int run_count) {
    ProfileOptions options;
    options.settings = resolve(settings, false).in_force;
    options.vector_unit = unit;
    return show(fmt::format("{}, IJSTEP {}, {}", name_of(settings.format),
                            options.settings.address_step, name_of(unit)),
                time_profile(problem, options, run_count));
  };

  const VectorUnit widest = widest_vector_unit();
  const Result dot = run({.address_step = 1}, widest, repeats);
  const Result interleaved = run({}, widest, repeats);
  if (widest > VectorUnit::avx2) run({.compute_block = 8}, VectorUnit::avx2, 2);
  run({.compute_block = 4}, VectorUnit::portable, 1);
  for (const int step : {1, 0, 64}) run({ProfileFormat::block, step}, widest, 1);
  run({ProfileFormat::slab}, widest, 1);
  const Result lower = show("dpbtrf, lower", time_lapack(problem, 'L'));
  const Result upper = show("dpbtrf, upper", time_lapack(problem, 'U'));

  fmt::print("NEQBLK over IJSTEP 1, speed: {:.2f} (target: at least 3); in total {:.2f}\n",
             dot.factorise / interleaved.factorise, dot.total / interleaved.total);
  fmt::print("NEQBLK over dpbtrf, time:    {:.2f} (target: at most 1.25); in total {:.2f}\n",
             interleaved.factorise / std::min(lower.factorise, upper.factorise),
             interleaved.total / std::min(lower.total, upper.total));
  return right;
}

}  // namespace
}  // namespace femish::bench

int main(int argument_count, char** arguments) {
  const int side = argument_count > 1 ? std::max(2, std::atoi(arguments[1])) : 300;
  const femish::bench::Problem problem = femish::bench::grid_problem(side);
  fmt::print("Bilinear Laplacian on {0} x {0} nodes; OpenBLAS kernel {1}\n", side,
             openblas_get_corename());
  bool right = true;
  for (const int threads : {1, 2}) right = femish::bench::compare(problem, threads) && right;
  if (!right) fmt::print("FAILED: an error passes 1e-10\n");
  return right ? EXIT_SUCCESS : EXIT_FAILURE;
}
