#include "physics/finite_elasticity/tangent_matrix.hpp"

#include <algorithm>
#include <utility>

#include "fem/assembly/pattern.hpp"

namespace femish::finite {

TangentMatrix::TangentMatrix(const Layout& layout, const Constraints& constraints)
    : constraints_(constraints),
      by_dof_(pattern_of(layout.stencils())),
      matrix_(constraints.reduced(by_dof_)) {
  by_dof_.allocate_values();
  for (Index dof = 0; dof < layout.coordinate_dof_count(); ++dof)
    first_pressure_ = std::max(first_pressure_, constraints.unknown_at(dof) + 1);
}

BlockMatrix& TangentMatrix::cleared() {
  std::ranges::fill(by_dof_.values, 0);
  return by_dof_;
}

double& TangentMatrix::diagonal(Index row) {
  const std::span<const Index> columns = matrix_.columns_of(row);
  return matrix_
      .values[matrix_.row_index[row] + (std::ranges::lower_bound(columns, row) - columns.begin())];
}

std::vector<Index> TangentMatrix::reduce() {
  constraints_.reduce(by_dof_, matrix_);
  std::vector<Index> held;
  for (Index row = 0; row < matrix_.row_count; ++row) {
    if (std::ranges::any_of(matrix_.values_of(row), [](double value) { return value != 0; }))
      continue;
    diagonal(row) = 1;
    held.push_back(row);
  }
  return held;
}

// The diagonal gains a small part of what eliminating the coordinates would put there.
void TangentMatrix::relax_constraint() {
  constexpr double compliance = 1e-5;
  for (Index row = first_pressure_; row < matrix_.row_count; ++row) {
    const std::span<const Index> columns = matrix_.columns_of(row);
    double sum = 0;
    for (std::size_t i = 0; i < columns.size() && columns[i] < first_pressure_; ++i) {
      const double stiffness = std::abs(diagonal(columns[i]));
      if (stiffness > 0) sum += std::pow(matrix_.values_of(row)[i], 2) / stiffness;
    }
    diagonal(row) -= compliance * sum;
  }
}

}  // namespace femish::finite
