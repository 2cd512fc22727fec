// The multigrid's hot kernels beside the memory's own limit, on the matrices of a cube of bricks.
// A kernel's traffic is the least that it could read and write: its matrix and each vector once.

#include <fmt/core.h>

#include "bench/timing.hpp"
#include "core/pages.hpp"
#include "core/vectorised.hpp"
#include "solvers/multigrid/scaled_matrix.hpp"
#include "solvers/multigrid/smoothed_aggregation.hpp"
#include "solvers/vector_loops.hpp"
#include "sparse/model_matrices.hpp"

using namespace femish;
using namespace femish::bench;

namespace {

constexpr int repeats = 15;

template <class T>
double bytes_of(const Array<T>& array) {
  return static_cast<double>(array.size() * sizeof(T));
}

/// STREAM's triad, in bytes a second.
double triad_bandwidth() {
  constexpr Index count = 12'000'000;
  Array<double> all = filled(Offset{3} * count, 1.0);
  return bytes_of(all) / best_seconds(repeats, [&] {
           for_each_range(count, 1, [a = all.data(), n = Offset{count}](Index begin, Index end) {
             vectorised([=] {
               for (Offset i = begin; i < end; ++i) a[i] = a[n + i] + 3 * a[2 * n + i];
             });
           });
         });
}

/// The Laplacian's pattern, with each entry made a block.
BlockMatrix cube_matrix(Index cells, int block_size) {
  const testing::Laplacian line = testing::line_laplacian(cells, 1);
  BlockMatrix matrix = to_blocks((line * line * line).stiffness, 1);
  const Array<double> scalars = std::move(matrix.values);
  matrix.row_count = matrix.column_count = matrix.row_count * block_size;
  matrix.block_size = block_size;
  matrix.allocate_values();
  for (Offset entry = 0; entry < matrix.entry_count(); ++entry)
    matrix.values[entry] = scalars[entry / matrix.block_area()];
  return matrix;
}

template <class Kernel>
void report(const std::string& name, double bytes, Kernel kernel) {
  const double time = best_seconds(repeats, kernel);
  const double limit = triad_bandwidth();
  fmt::print("{:<34}{:>8.0f}{:>8.2f}{:>8.1f}{:>8.1f}{:>7.0f}%\n", name, bytes / 1e6, 1e3 * time,
             bytes / time / 1e9, limit / 1e9, 100 * bytes / time / limit);
}

void measure(const std::string& kind, const BlockMatrix& matrix, int mode_count) {
  const Array<double> ones = filled(matrix.row_count, 1.0);
  Array<double> product = ones;
  const double indices = bytes_of(matrix.row_index) + bytes_of(matrix.column_index);
  report("A x, " + kind, bytes_of(matrix.values) + indices + 2 * bytes_of(ones),
         [&] { multiply(matrix, ones, product); });

  const ScaledMatrix scaled(matrix, ones);
  ScaledMatrix::Vector x = scaled.zero_vector();
  ScaledMatrix::Vector b = scaled.zero_vector();
  ScaledMatrix::Vector y = scaled.zero_vector();
  const double vector = bytes_of(ones) / 2;
  report("smoothing step, " + kind,
         static_cast<double>(scaled.value_count()) * sizeof(float) +
             (scaled.has_stripes() ? 0 : indices) + 3 * vector,
         [&] { scaled.combine({.own = 1, .load = 1, .product = -1}, x, b, y); });

  const NearNullSpace space{mode_count, 1, filled(Offset{matrix.row_count} * mode_count, 1.0)};
  Prolongation p =
      smoothed_aggregation(matrix, ones, space, aggregate(matrix, ones, space), 0.5).prolongation;
  const double stored = bytes_of(p.starts) + bytes_of(p.coarse_points) + bytes_of(p.values);
  report("restriction, " + kind, stored + vector, [&] { p.restrict(x.data(), y.data()); });
  report("interpolation, " + kind, stored + 2 * vector,
         [&] { p.add_interpolated(x.data(), y.data()); });
}

}  // namespace

int main() {
  fmt::print("{:<34}{:>8}{:>8}{:>8}{:>8}{:>8}\n", "kernel", "MB", "ms", "GB/s", "triad", "share");
  measure("scalar", cube_matrix(102, 1), 1);
  measure("3 x 3 blocks", cube_matrix(46, 3), 6);
}
