#include "physics/finite/tangent_matrix.hpp"

#include <algorithm>
#include <utility>

#include "core/interrupt.hpp"

namespace femish::finite {

TangentMatrix::TangentMatrix(const Layout& layout, const Unknowns& unknowns) : position_starts_{0} {
  IndexLists of_elements;
  for (const Index element : layout.elements()) {
    const std::span<const Index> dofs = layout.dofs(element);
    is_movable_.push_back(false);
    for (Index local = 0; local < size_of(dofs); ++local) {
      const Index dof = dofs[local];
      const Index unknown = unknowns.unknown_of(dof);
      if (unknown == no_index) continue;
      entries_.items.push_back(
          {local, unknown, unknowns.coefficient(dof) * layout.factors(element)[local]});
      of_elements.items.push_back(unknown);
      if (dof >= layout.coordinate_dof_count()) continue;
      is_movable_.back() = true;
      first_pressure_ = std::max(first_pressure_, unknown + 1);
    }
    const Offset count = std::ssize(entries_.items) - entries_.starts.back();
    entries_.starts.push_back(std::ssize(entries_.items));
    of_elements.starts.push_back(std::ssize(of_elements.items));
    position_starts_.push_back(position_starts_.back() + count * count);
  }
  require_memory(16.0 * static_cast<double>(position_starts_.back()));
  positions_.resize(position_starts_.back());

  // Rows that lie in the same elements have the same columns, and are often neighbours.
  const IndexLists elements_of = inverted(of_elements, unknowns.size());
  matrix_.row_count = matrix_.column_count = unknowns.size();
  matrix_.row_index.push_back(0);
  std::vector<Index> columns;
  std::vector<Index> position_of(unknowns.size(), no_index);
  for (Index row = 0; row < unknowns.size(); ++row) {
    check_interrupt();
    if (row == 0 || !std::ranges::equal(elements_of[row], elements_of[row - 1])) {
      for (const Index column : columns) position_of[column] = no_index;
      columns.clear();
      for (const Index place : elements_of[row]) {
        for (const Index column : of_elements[place]) {
          if (std::exchange(position_of[column], 0) == no_index) columns.push_back(column);
        }
      }
      std::ranges::sort(columns);
      for (Index i = 0; i < size_of(columns); ++i) position_of[columns[i]] = i;
    }
    matrix_.column_index.insert(matrix_.column_index.end(), columns.begin(), columns.end());
    matrix_.row_index.push_back(matrix_.entry_count());
    for (const Index place : elements_of[row]) {
      const std::span<const Index> own = of_elements[place];
      for (std::size_t i = 0; i < own.size(); ++i) {
        if (own[i] != row) continue;
        Index* position = &positions_[position_starts_[place] + i * own.size()];
        for (const Index column : own) *position++ = position_of[column];
      }
    }
  }
  matrix_.values.resize(matrix_.column_index.size());
}

void TangentMatrix::clear() { std::ranges::fill(matrix_.values, 0); }

void TangentMatrix::add(Index place, const ElementEquations& equations) {
  const Index* position = positions_.data() + position_starts_[place];
  const std::span<const Entry> entries = entries_[place];
  for (const Entry& row : entries) {
    const double* source = equations.tangent_row(row.local);
    double* target = &matrix_.values[matrix_.row_index[row.unknown]];
    const double factor = row.factor;
    for (const Entry& column : entries)
      target[*position++] += factor * column.factor * source[column.local];
  }
}

double& TangentMatrix::diagonal(Index row) {
  const std::span<const Index> columns = matrix_.columns_of(row);
  return matrix_
      .values[matrix_.row_index[row] + (std::ranges::lower_bound(columns, row) - columns.begin())];
}

std::vector<Index> TangentMatrix::hold_undetermined() {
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
