#include "physics/fitting/semidefinite_solver.hpp"

#include <cmath>
#include <random>

namespace femish {
namespace {

constexpr double shift = 1e-13;

std::vector<double> scales_of(const CompressedRowMatrix& matrix,
                              std::span<const double> reference) {
  std::vector<double> scales;
  for (Index row = 0; row < matrix.row_count; ++row) {
    const double size = matrix.at(row, row) + 1e-3 * reference[row];
    scales.push_back(size > 0 ? 1 / std::sqrt(size) : 1);
  }
  return scales;
}

CompressedRowMatrix scaled_and_shifted(CompressedRowMatrix matrix, std::span<const double> scales) {
  for (Index row = 0; row < matrix.row_count; ++row) {
    for (Offset entry = matrix.row_index[row]; entry < matrix.row_index[row + 1]; ++entry) {
      const Index column = matrix.column_index[entry];
      matrix.values[entry] *= scales[row] * scales[column];
      if (column == row) matrix.values[entry] += shift;
    }
  }
  return matrix;
}

}  // namespace

SemidefiniteSolver::SemidefiniteSolver(CompressedRowMatrix matrix,
                                       std::span<const double> reference,
                                       const Constraints& constraints)
    : scales_(scales_of(matrix, reference)),
      matrix_(scaled_and_shifted(std::move(matrix), scales_)),
      solver_({}, {}, constraints) {
  solver_.prepare(matrix_);
}

// Each step of inverse iteration multiplies an eigenvector by s / (lambda + s), so null vectors
// keep their share of an arbitrary start, and the others fade.
std::vector<Index> SemidefiniteSolver::undetermined() {
  std::minstd_rand random;
  std::vector<double> probe(scales_.size());
  for (double& entry : probe) entry = 0.5 + static_cast<double>(random()) / std::minstd_rand::max();
  for (int step = 0; step < 3; ++step) {
    probe = solver_.solve_reduced(probe);
    for (double& entry : probe) entry *= shift;
  }
  std::vector<Index> unknowns = first_indices(size_of(probe));
  std::erase_if(unknowns, [&](Index unknown) { return std::abs(probe[unknown]) < 1e-5; });
  return unknowns;
}

std::vector<double> SemidefiniteSolver::solve(std::vector<double> load) {
  for (std::size_t i = 0; i < load.size(); ++i) load[i] *= scales_[i];
  std::vector<double> solution = solver_.solve_reduced(load);
  for (std::size_t i = 0; i < load.size(); ++i) solution[i] *= scales_[i];
  return solution;
}

}  // namespace femish
