#include "physics/constraints.hpp"

#include "physics/nodal_values.hpp"

namespace femish {

Constraints::Constraints(Index dof_count) : unknown_at_(dof_count), values_(dof_count) {
  number_unknowns();
}

Constraints::Constraints(const Mesh& mesh, const Problem& problem, const Dofs& dofs, double time)
    : unknown_at_(dofs.size()), values_(dofs.size()) {
  for_each_fixed_value(mesh, problem, dofs, time, [&](Index dof, double value) {
    unknown_at_[dof] = no_index;
    values_[dof] = value;
  });
  number_unknowns();
}

void Constraints::number_unknowns() {
  for (Index dof = 0; dof < size_of(unknown_at_); ++dof) {
    if (unknown_at_[dof] == no_index) continue;
    unknown_at_[dof] = unknown_count();
    dof_of_.push_back(dof);
  }
}

CompressedRowMatrix Constraints::reduced(const CompressedRowMatrix& matrix) const {
  CompressedRowMatrix result{{unknown_count(), unknown_count(), {0}}};
  result.column_index.reserve(matrix.column_index.size());
  result.values.reserve(matrix.values.size());
  for (const Index row : dof_of_) {
    for (Offset entry = matrix.row_index[row]; entry < matrix.row_index[row + 1]; ++entry) {
      const Index column = unknown_at_[matrix.column_index[entry]];
      if (column == no_index) continue;
      result.column_index.push_back(column);
      if (!matrix.values.empty()) result.values.push_back(matrix.values[entry]);
    }
    result.row_index.push_back(result.entry_count());
  }
  return result;
}

Array<double> Constraints::reduced_load(const CompressedRowMatrix& matrix,
                                        std::span<const double> load) const {
  Array<double> from_fixed(values_.size());
  multiply(matrix, values_, from_fixed);
  Array<double> result;
  result.reserve(dof_of_.size());
  for (const Index dof : dof_of_) result.push_back(load[dof] - from_fixed[dof]);
  return result;
}

Array<double> Constraints::expanded(std::span<const double> unknowns) const {
  Array<double> values = values_;
  for (Index unknown = 0; unknown < unknown_count(); ++unknown) {
    values[dof_of_[unknown]] = unknowns[unknown];
  }
  return values;
}

}  // namespace femish
