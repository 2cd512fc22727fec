#include "physics/fitting/normal_equations.hpp"

#include <algorithm>

#include "core/interrupt.hpp"
#include "core/parallel.hpp"

namespace femish {
namespace {

constexpr Index parts_in_a_batch = 1024;

}  // namespace

NormalEquations::NormalEquations(const FitSubject& subject, const Unknowns& unknowns)
    : subject_(subject),
      unknowns_(unknowns),
      start_(subject.fit.smoothing == Fit::Smoothing::on_change ? subject.mesh : Mesh()),
      matrix_{{unknowns.size(), unknowns.size()}},
      reference_diagonal_(unknowns.size()),
      residuals_(subject.points.items.size() * subject.problem.size()) {
  const IndexLists couplings = unknowns.couplings();
  matrix_.row_index.assign(couplings.starts.begin(), couplings.starts.end());
  matrix_.column_index.assign(couplings.items.begin(), couplings.items.end());
  matrix_.values.assign(couplings.items.size(), 0);
  assemble(true);
}

// Threads integrate a batch of parts, and one adds them up, so the sums are always the same.
void NormalEquations::assemble(bool with_matrix) {
  load_.assign(unknowns_.size(), 0);
  const Index part_count = size_of(subject_.fit.parts);
  const int width = size_of(subject_.problem);
  std::vector<PartTerms> terms(Offset{parts_in_a_batch} * width);
  for (Index first = 0; first < part_count; first += parts_in_a_batch) {
    const Index count = std::min(parts_in_a_batch, part_count - first);
    for_each_range(count, 4, [&](Index begin, Index end) {
      PartIntegrator integrator(subject_, start_);
      for (Index i = begin; i < end && !interrupt_requested(); ++i) {
        integrator.integrate(
            first + i, with_matrix, std::span(terms).subspan(Offset{i} * width, width),
            std::span(residuals_).subspan(subject_.points.starts[first + i] * width));
      }
    });
    check_interrupt();
    for (Index i = 0; i < count * width; ++i)
      add(unknowns_.of(first + i / width, i % width), terms[i]);
  }
}

void NormalEquations::add(std::span<const Unknowns::Share> shares, const PartTerms& terms) {
  for (std::size_t i = 0; i < shares.size(); ++i) {
    const auto [row, factor] = shares[i];
    if (row == no_index) continue;
    load_[row] += factor * terms.load[i];
    if (terms.matrix.empty()) continue;
    reference_diagonal_[row] += factor * factor * terms.even_diagonal[i];
    const std::span<const Index> columns = matrix_.columns_of(row);
    for (std::size_t j = 0; j < shares.size(); ++j) {
      if (shares[j].unknown == no_index) continue;
      const auto column = std::lower_bound(columns.begin(), columns.end(), shares[j].unknown);
      matrix_.values[matrix_.row_index[row] + (column - columns.begin())] +=
          factor * shares[j].factor * terms.matrix[std::max(i, j) * shares.size() + std::min(i, j)];
    }
  }
}

}  // namespace femish
