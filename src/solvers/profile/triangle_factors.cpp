#include "solvers/profile/triangle_factors.hpp"

#include <cmath>

#include "core/array.hpp"
#include "solvers/profile/strip_solves.hpp"

namespace femish::profile {

TriangleFactors::TriangleFactors(const CompressedRowMatrix& matrix, bool symmetric,
                                 Index pivot_count, const ProfileSettings& settings,
                                 const StripKernels& kernels, const PivotCheck& check,
                                 std::size_t other_bytes)
    : pivot_count_(pivot_count),
      layout_(matrix, settings),
      store_(layout_, symmetric ? 1 : 2, settings,
             other_bytes + sizeof(double) * (Offset{layout_.order} + scratch_size(layout_))),
      diagonal_(layout_.order) {
  Array<double> scratch(scratch_size(layout_));
  const auto reduce = [&](const Segment& segment, Index strip, const Segment& sources) {
    kernels.reduce(segment, strip, sources, pivot_count);
  };
  const auto finish = [&](const Segment& segment, Index strip) {
    kernels.finish(segment, strip, pivot_count, diagonal_.data(), scratch.data());
    check_pivots(strip, check);
  };
  store_.factorise({[&](const Segment& segment) { load(matrix, segment); }, reduce, finish});
}

void TriangleFactors::load(const CompressedRowMatrix& matrix, const Segment& segment) {
  const Index begin = segment.first_row();
  const Index end = segment.end_row();
  for (Index row = begin; row < end; ++row) {
    for_each_entry(matrix, row, 0, row + 1, [&](Index column, double value) {
      (column == row ? diagonal_[row] : segment.lower[segment.offset_of_entry(row, column)]) =
          value;
    });
  }
  if (segment.upper == segment.lower) return;
  for (Index row = segment.first_column(); row < end; ++row) {
    for_each_entry(matrix, row, std::max(begin, row + 1), end, [&](Index column, double value) {
      segment.upper[segment.offset_of_entry(column, row)] = value;
    });
  }
}

void TriangleFactors::check_pivots(Index strip, const PivotCheck& check) const {
  const Index begin = layout_.first_row(strip);
  for (Index row = begin; row < begin + layout_.row_count(strip); ++row) {
    const double pivot = diagonal_[row];
    const bool sound = row < pivot_count_ ? check.accepts(pivot * check.row_scale(row), row)
                                          : std::isfinite(pivot);
    if (!sound) throw check.failure(row, pivot, false);
  }
}

void TriangleFactors::forward(std::span<double> x) const {
  store_.sweep_forward(0, layout_.strip_count(), [&](const Segment& segment) {
    for (Index strip = segment.begin; strip < segment.end; ++strip) {
      substitute_forward(layout_, strip, segment.lower + segment.offset_of(strip), pivot_count_, x);
    }
  });
}

void TriangleFactors::backward(std::span<double> x) const {
  for (Index row = 0; row < pivot_count_; ++row) x[row] /= diagonal_[row];
  store_.sweep_backward(0, layout_.strip_count(), [&](const Segment& segment) {
    for (Index strip = segment.end - 1; strip >= segment.begin; --strip) {
      substitute_backward(layout_, strip, segment.upper + segment.offset_of(strip), pivot_count_,
                          x);
    }
  });
}

std::vector<double> TriangleFactors::trailing_square(Index first) const {
  const Offset size = layout_.order - first;
  std::vector<double> square(size * size);
  const auto at = [&](Index row, Index column) -> double& {
    return square[(row - first) * size + column - first];
  };
  store_.sweep_forward(first / layout_.height, layout_.strip_count(), [&](const Segment& segment) {
    for (Index row = std::max(first, segment.first_row()); row < segment.end_row(); ++row) {
      const Index first_stored = layout_.first_column[row / layout_.height];
      for (Index column = std::max(first, first_stored); column < row; ++column) {
        const Offset offset = segment.offset_of_entry(row, column);
        at(row, column) = segment.lower[offset];
        at(column, row) = segment.upper[offset];
      }
      at(row, row) = diagonal_[row];
    }
  });
  return square;
}

}  // namespace femish::profile
