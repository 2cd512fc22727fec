#include "fem/dofs/constraints.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/interrupt.hpp"
#include "core/pages.hpp"
#include "core/parallel.hpp"

namespace femish {
namespace {

// The marks of a dof that has no unknown yet. Each outweighs those before it.
enum Mark : Index { free_mark = 0, held_mark = -2, fixed_mark = -3 };

template <class Visit>
void for_each_entry(const CompressedRowMatrix& matrix, Index row, Visit visit) {
  for (Offset entry = matrix.row_index[row]; entry < matrix.row_index[row + 1]; ++entry)
    visit(matrix.column_index[entry], entry);
}

template <class Visit>
void for_each_entry(const BlockMatrix& matrix, Index row, Visit visit) {
  const int size = matrix.block_size;
  const Index point = row / size;
  Offset entry = matrix.first_block(point) * size * size + row % size;
  for (const Index stripe : matrix.layout(point)) {
    for (int column = 0; column < size; ++column, entry += size)
      visit((point + stripe) * size + column, entry);
  }
}

}  // namespace

void Constraints::fix(Index dof, double value) {
  unknown_at_[dof] = fixed_mark;
  fixed_.emplace_back(dof, value);
}

void Constraints::hold(Index dof) {
  unknown_at_[dof] = std::min<Index>(unknown_at_[dof], held_mark);
}

Constraints::Link Constraints::link_of(Index dof) const {
  Link link{dof, 1};
  for (auto step = steps_.find(dof); step != steps_.end(); step = steps_.find(link.leader))
    link = {step->second.leader, link.coefficient * step->second.coefficient};
  return link;
}

void Constraints::tie(Index dof, Index other, double coefficient) {
  if (coefficient == 0) return hold(dof);
  const Link own = link_of(dof);
  const Link target = link_of(other);
  const double ratio = coefficient * target.coefficient / own.coefficient;
  if (own.leader == target.leader) {
    if (std::abs(ratio - 1) > 1e-10) hold(dof);
  } else if (target.leader < own.leader) {
    steps_[own.leader] = {target.leader, ratio};
  } else {
    steps_[target.leader] = {own.leader, 1 / ratio};
  }
}

void Constraints::close() {
  Array<Index> order(size());
  std::iota(order.begin(), order.end(), 0);
  close(order);
}

void Constraints::close(std::span<const Index> order) {
  Array<Index> marks = std::exchange(unknown_at_, Array<Index>(size(), no_index));
  dof_of_.reserve(size());
  if (!steps_.empty()) coefficients_.assign(size(), 1);
  std::map<Index, Index> sources;  // by leader, the first dof of its group that is fixed
  for (auto& [dof, step] : steps_) {
    step = link_of(dof);
    coefficients_[dof] = step.coefficient;
    for (const Index member : {step.leader, dof}) {
      if (marks[member] == fixed_mark) sources.try_emplace(step.leader, member);
    }
    if (marks[dof] != free_mark)
      marks[step.leader] = std::min<Index>(marks[step.leader], held_mark);
  }

  for (const Index dof : order) {
    const Index leader = steps_.empty() ? dof : link_of(dof).leader;
    if (marks[leader] != free_mark || unknown_at_[leader] != no_index) continue;
    unknown_at_[leader] = unknown_count();
    dof_of_.push_back(leader);
  }

  std::multimap<Index, Index> tied;
  for (const auto& [dof, step] : steps_) {
    unknown_at_[dof] = unknown_at_[step.leader];
    if (!is_fixed(dof)) tied.emplace(unknown_at_[dof], dof);
    const auto source = sources.find(step.leader);
    for (const Index member : {step.leader, dof}) {
      if (source != sources.end() && marks[member] != fixed_mark)
        followers_.emplace_back(member, source->second);
    }
  }
  for (const auto& [unknown, dof] : tied) {
    tied_.starts.resize(unknown + 2, tied_.starts.back());
    tied_.items.push_back(dof);
    ++tied_.starts.back();
  }
  steps_.clear();
}

void Constraints::put_fixed_values(std::span<double> values) const {
  for (const auto& [dof, value] : fixed_) values[dof] = value;
  spread(values);
}

Array<double> Constraints::fixed_values() const {
  Array<double> values = zeros<double>(size());
  put_fixed_values(values);
  return values;
}

void Constraints::spread(std::span<double> values) const {
  for (const auto& [dof, source] : followers_)
    values[dof] = values[source] * coefficients_[dof] / coefficients_[source];
}

void Constraints::expand(std::span<const double> unknowns, std::span<double> values) const {
  for (Index dof = 0; dof < size(); ++dof)
    values[dof] = is_fixed(dof) ? 0 : coefficient(dof) * unknowns[unknown_at_[dof]];
}

std::vector<double> Constraints::reduced(std::span<const double> residual) const {
  std::vector<double> sums(unknown_count());
  for (Index dof = 0; dof < size(); ++dof) {
    if (!is_fixed(dof)) sums[unknown_at_[dof]] += coefficient(dof) * residual[dof];
  }
  return sums;
}

// Calls `visit(row, column, entry)` for the entries of K that go into one row of T^T K T.
template <class Matrix, class Visit>
void Constraints::for_each_in_row(const Matrix& matrix, Index unknown, Visit visit) const {
  const auto visit_row = [&](Index row) {
    for_each_entry(matrix, row, [&](Index column, Offset entry) {
      if (!is_fixed(column)) visit(row, column, entry);
    });
  };
  visit_row(dof_of_[unknown]);
  for (const Index row : tied_[unknown]) visit_row(row);
}

template <class Matrix>
CompressedRowMatrix Constraints::reduced_matrix(const Matrix& matrix) const {
  CompressedRowMatrix result{{unknown_count(), unknown_count(), {0}}};
  result.column_index.reserve(matrix.entry_count());
  std::vector<Index> met;
  std::vector<Index> met_before;  // neighbouring rows often meet the same, which spares a sort
  std::vector<Index> columns;
  for (Index unknown = 0; unknown < unknown_count(); ++unknown) {
    check_interrupt();
    std::swap(met, met_before);
    met.clear();
    for_each_in_row(matrix, unknown,
                    [&](Index, Index column, Offset) { met.push_back(unknown_at_[column]); });
    if (met != met_before) {
      columns = met;
      if (!std::ranges::is_sorted(columns)) std::ranges::sort(columns);
      columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
    }
    result.column_index.insert(result.column_index.end(), columns.begin(), columns.end());
    result.row_index.push_back(result.entry_count());
  }
  if (!matrix.values.empty()) reduce_values(matrix, result);
  return result;
}

template <class Matrix>
void Constraints::reduce_values(const Matrix& matrix, CompressedRowMatrix& into) const {
  if (into.values.empty()) into.values = zeros<double>(into.entry_count());
  for_each_range(unknown_count(), 2048, [&](Index begin, Index end) {
    std::vector<Index> place_of(unknown_count());
    for (Index unknown = begin; unknown < end; ++unknown) {
      double* values = into.values.data() + into.row_index[unknown];
      const std::span<const Index> columns = into.columns_of(unknown);
      std::fill_n(values, columns.size(), 0);
      for (Index place = 0; place < size_of(columns); ++place) place_of[columns[place]] = place;
      for_each_in_row(matrix, unknown, [&](Index row, Index column, Offset entry) {
        values[place_of[unknown_at_[column]]] +=
            coefficient(row) * coefficient(column) * matrix.values[entry];
      });
    }
  });
}

CompressedRowMatrix Constraints::reduced(const CompressedRowMatrix& matrix) const {
  return reduced_matrix(matrix);
}

CompressedRowMatrix Constraints::reduced(const BlockMatrix& matrix) const {
  return reduced_matrix(matrix);
}

void Constraints::reduce(const BlockMatrix& matrix, CompressedRowMatrix& into) const {
  reduce_values(matrix, into);
}

}  // namespace femish
