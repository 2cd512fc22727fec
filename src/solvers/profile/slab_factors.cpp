#include "solvers/profile/slab_factors.hpp"

#include <cmath>

#include "core/interrupt.hpp"
#include "solvers/profile/strip_solves.hpp"

namespace femish::profile {
namespace {

std::size_t workspace_bytes(const StripLayout& layout) {
  return (sizeof(double) + sizeof(Index)) * layout.order +
         sizeof(double) * layout.height * layout.height;
}

}  // namespace

SlabFactors::SlabFactors(const CompressedRowMatrix& matrix, const ProfileSettings& settings,
                         const StripKernels& kernels, const PivotCheck& check)
    : layout_(matrix, settings),
      store_(layout_, 1, settings, workspace_bytes(layout_)),
      row_scales_(layout_.order),
      pivot_rows_(layout_.order) {
  for (Index row = 0; row < layout_.order; ++row) row_scales_[row] = check.row_scale(row);
  std::vector<double> scratch(Offset{layout_.height} * layout_.height);
  store_.factorise(
      {[&](const Segment& segment) { load(matrix, segment); },
       [&](const Segment& segment, Index slab, const Segment& sources) {
         reduce(segment, slab, sources, kernels);
       },
       [&](const Segment& segment, Index slab) { finish(segment, slab, check, scratch); }});
}

void SlabFactors::load(const CompressedRowMatrix& matrix, const Segment& segment) const {
  const Index begin = segment.first_row();
  const Index end = segment.end_row();
  for (Index row = segment.first_column(); row < end_row(segment.end - 1); ++row) {
    for_each_entry(matrix, row, begin, end, [&](Index column, double value) {
      segment.lower[segment.offset_of_entry(column, row)] = value * row_scales_[row];
    });
  }
}

void SlabFactors::interchange(const Segment& segment, Index slab, Index source) const {
  const Index size = layout_.height;
  const Index corner = layout_.first_row(slab);
  for (Index k = layout_.first_row(source); k < layout_.first_row(source + 1); ++k) {
    if (pivot_rows_[k] == k) continue;
    double* row = segment.lower + segment.offset_of_entry(corner, k);
    double* other = segment.lower + segment.offset_of_entry(corner, pivot_rows_[k]);
    for (Offset panel = 0; panel < size; panel += layout_.step) {
      std::swap_ranges(row + panel * size, row + panel * size + layout_.step, other + panel * size);
    }
  }
}

/// With K for the source and J for the slab: U_KJ = L_KK^-1 A_KJ, then A_IJ -= L_IK U_KJ below it.
void SlabFactors::reduce(const Segment& segment, Index slab, const Segment& sources,
                         const StripKernels& kernels) const {
  const Index size = layout_.height;
  for (Index source = sources.begin; source < sources.end; ++source) {
    interchange(segment, slab, source);
    const Index corner = layout_.first_row(source);
    for (Index row = corner; row < layout_.end_column(source); row += size) {
      kernels.update({.target = segment.lower + segment.offset_of(slab, row),
                      .left = segment.lower + segment.offset_of(slab, corner),
                      .right = sources.lower + sources.offset_of(source, row),
                      .height = size,
                      .depth = row == corner ? 0 : size,
                      .chained = row == corner ? size : 0});
    }
  }
}

/// Pivots are sought in plain rows, which the blocks are rearranged into and out of.
void SlabFactors::finish(const Segment& segment, Index slab, const PivotCheck& check,
                         std::span<double> scratch) {
  const Index size = layout_.height;
  const Index step = layout_.step;
  double* const begin = segment.lower + segment.offset_of(slab, layout_.first_row(slab));
  double* const end = segment.lower + segment.offset_of(slab + 1);

  for (double* block = begin; block != end; block += scratch.size()) {
    std::copy_n(block, scratch.size(), scratch.begin());
    for (Index j = 0; j < size; ++j) {
      const double* column = &scratch[layout_.in_block(j, 0)];
      for (Offset i = 0; i < size; ++i) block[i * size + j] = column[i * step];
    }
  }
  eliminate_rows(begin, slab, check);
  for (double* block = begin; block != end; block += scratch.size()) {
    std::copy_n(block, scratch.size(), scratch.begin());
    for (Index i = 0; i < size; ++i) {
      double* row = block + layout_.in_block(i, 0);
      for (Offset j = 0; j < size; ++j) row[j * step] = scratch[Offset{i} * size + j];
    }
  }
}

void SlabFactors::eliminate_rows(double* rows, Index slab, const PivotCheck& check) {
  const Index size = layout_.height;
  const Index corner = layout_.first_row(slab);
  const Index row_count = end_row(slab) - corner;
  const auto row = [&](Index i) { return rows + Offset{i} * size; };
  for (Index k = 0; k < layout_.row_count(slab); ++k) {
    check_interrupt();
    Index best = k;
    for (Index i = k + 1; i < row_count; ++i) {
      if (std::abs(row(i)[k]) > std::abs(row(best)[k])) best = i;
    }
    const double pivot = row(best)[k];
    if (!check.accepts(pivot, corner + k)) throw check.failure(corner + k, pivot, true);
    pivot_rows_[corner + k] = corner + best;
    if (best != k) std::swap_ranges(row(k), row(k + 1), row(best));

    for (Index i = k + 1; i < row_count; ++i) {
      if (row(i)[k] == 0) continue;
      const double multiplier = row(i)[k] /= pivot;
#pragma omp simd
      for (Index j = k + 1; j < size; ++j) row(i)[j] -= multiplier * row(k)[j];
    }
  }
}

void SlabFactors::forward(std::span<double> x) const {
  for (Index row = 0; row < layout_.order; ++row) x[row] *= row_scales_[row];
  store_.sweep_forward(0, layout_.strip_count(), [&](const Segment& segment) {
    for (Index slab = segment.begin; slab < segment.end; ++slab) forward(segment, slab, x);
  });
}

void SlabFactors::forward(const Segment& segment, Index slab, std::span<double> x) const {
  check_interrupt();
  const Index size = layout_.height;
  const Index corner = layout_.first_row(slab);
  for (Index k = corner; k < corner + layout_.row_count(slab); ++k) {
    std::swap(x[k], x[pivot_rows_[k]]);
  }
  for (Index i = corner; i < end_row(slab); ++i) {
    const Index down = i % size;
    const double* row =
        segment.lower + segment.offset_of(slab, i - down) + layout_.in_block(down, 0);
    double sum = 0;
    for (Offset j = 0; j < std::min(size, i - corner); ++j)
      sum += row[j * layout_.step] * x[corner + j];
    x[i] -= sum;
  }
}

void SlabFactors::backward(std::span<double> x) const {
  store_.sweep_backward(0, layout_.strip_count(), [&](const Segment& segment) {
    for (Index slab = segment.end - 1; slab >= segment.begin; --slab) backward(segment, slab, x);
  });
}

void SlabFactors::backward(const Segment& segment, Index slab, std::span<double> x) const {
  const Index corner = layout_.first_row(slab);
  const Index count = layout_.row_count(slab);
  const double* square = segment.lower + segment.offset_of(slab, corner);
  for (Index i = count - 1; i >= 0; --i) {
    const double* row = square + layout_.in_block(i, 0);
    double sum = 0;
    for (Offset j = i + 1; j < count; ++j) sum += row[j * layout_.step] * x[corner + j];
    x[corner + i] = (x[corner + i] - sum) / square[layout_.in_block(i, i)];
  }
  substitute_backward(layout_, slab, segment.lower + segment.offset_of(slab), corner, x);
}

}  // namespace femish::profile
