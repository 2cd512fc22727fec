#include "solvers/residual.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solvers/vector_loops.hpp"

namespace femish {
namespace {

template <class Entry>
double norm_over(Index count, Entry entry) {
  const double squares = sum_over(count, [&](Index i) { return entry(i) * entry(i); });
  if (std::isnan(squares) || (squares > 1e-200 && squares < 1e200)) return std::sqrt(squares);
  double largest = 0;
  for (Index i = 0; i < count; ++i) largest = std::max(largest, std::abs(entry(i)));
  if (largest == 0) return 0;
  return largest *
         std::sqrt(sum_over(count, [&](Index i) { return std::pow(entry(i) / largest, 2); }));
}

std::vector<double> residual_of(const CompressedRowMatrix& matrix, std::span<const double> load,
                                std::span<const double> solution) {
  std::vector<double> residual(load.size());
  multiply(matrix, solution, residual);
  std::ranges::transform(load, residual, residual.begin(), std::minus());
  return residual;
}

double relative_to(double length, std::span<const double> residual) {
  const double size = norm_of(residual);
  return size == 0 ? 0 : size / length;
}

}  // namespace

Yardstick yardstick_for(std::span<const double> load, std::span<const double> row_sizes) {
  double least = std::numeric_limits<double>::max();
  double greatest = 0;
  for (const double size : row_sizes) {
    if (size > 0) least = std::min(least, size);
    greatest = std::max(greatest, size);
  }
  const double whole = norm_of(load);
  if (greatest <= stiff_contrast * least) return {whole};
  const double softened = norm_over(size_of(load), [&](Index i) {
    return load[i] * std::min(1.0, ordinary_contrast * least / row_sizes[i]);
  });
  return {std::max(softened, 1e-200 * whole), true};
}

double norm_of(std::span<const double> vector) {
  return norm_over(size_of(vector), [&](Index i) { return vector[i]; });
}

double relative_residual(const CompressedRowMatrix& matrix, std::span<const double> load,
                         std::span<const double> solution) {
  return relative_to(norm_of(load), residual_of(matrix, load, solution));
}

std::vector<double> row_sizes_of(const CompressedRowMatrix& matrix) {
  std::vector<double> sizes(matrix.row_count);
  for_each_index(matrix.row_count, [&](Index row) {
    double sum = 0;
    for (const double value : matrix.values_of(row)) sum += std::abs(value);
    sizes[row] = sum;
  });
  return sizes;
}

double judged_residual(const CompressedRowMatrix& matrix, std::span<const double> row_sizes,
                       std::span<const double> load, std::span<const double> solution,
                       double tolerance,
                       const std::function<std::vector<double>(std::span<const double>)>& solve) {
  const Yardstick yardstick = yardstick_for(load, row_sizes);
  const std::vector<double> difference = residual_of(matrix, load, solution);
  const double residual = relative_to(yardstick.length, difference);
  if (!yardstick.has_stiff_rows || !(residual > tolerance)) return residual;
  return std::min(residual, norm_of(solve(difference)) / norm_of(solution));
}

}  // namespace femish
