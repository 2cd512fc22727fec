#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "core/index.hpp"
#include "solvers/profile/profile_settings.hpp"
#include "sparse/compressed_row.hpp"

namespace femish::profile {

/// Where the values of AL lie. AU is stored as its transpose, so one layout serves both.
///
/// The rows are cut into strips, stored one after another. A panel is `step` (IJSTEP) rows stored
/// by columns. In the profile format a strip is one panel, from its first coupled column to the
/// diagonal. In the block format it is a run of square blocks, each a stack of panels:
///
///     step 1: 51 52 53 54 61 62 ...     step 2: 51 61 52 62 53 63 54 64 71 81 ...
///
/// A slab is a strip of the transposed matrix that runs on past the diagonal.
/// Slots that hold no entry hold zero.
struct StripLayout {
  /// `settings` must be in force.
  StripLayout(const CompressedRowMatrix& matrix, const ProfileSettings& settings);

  Index order;
  bool blocked;
  Index step;
  Index height;                     ///< the rows in a strip
  std::vector<Index> first_column;  ///< of each strip; on a block's edge, if blocked
  std::vector<Offset> start;        ///< the address of each strip, and then the total

  Index strip_count() const { return size_of(first_column); }
  Index first_row(Index strip) const { return strip * height; }
  Index row_count(Index strip) const { return std::min(height, order - first_row(strip)); }
  Index end_column(Index strip) const {
    return first_column[strip] + static_cast<Index>((start[strip + 1] - start[strip]) / height);
  }

  /// The earliest strip that the elimination of `strip` reads.
  Index first_source(Index strip) const { return first_column[strip] / height; }

  /// The offset within a block, of a row and column counted from its corner.
  Offset in_block(Index row, Index column) const {
    return (Offset{row / step} * height + column) * step + row % step;
  }

  /// The offset of A(row, column) within the strip that holds `row`.
  Offset in_strip(Index row, Index column) const {
    const Index distance = column - first_column[row / height];
    const Index inner = blocked ? distance % height : 0;
    return Offset{distance - inner} * height + in_block(row % height, inner);
  }

  Offset address(Index row, Index column) const {
    return start[row / height] + in_strip(row, column);
  }

  std::size_t table_bytes() const {
    return first_column.size() * sizeof(Index) + start.size() * sizeof(Offset);
  }
};

/// The strips begin .. end - 1, in memory. With only one triangle stored, `upper` is `lower`.
struct Segment {
  const StripLayout& layout;
  Index begin;
  Index end;
  double* lower;
  double* upper;

  Offset offset_of(Index strip) const { return layout.start[strip] - layout.start[begin]; }

  /// The offset of a strip's column, which must be on a block's edge if the layout is blocked.
  Offset offset_of(Index strip, Index column) const {
    return offset_of(strip) + Offset{column - layout.first_column[strip]} * layout.height;
  }

  Offset offset_of_entry(Index row, Index column) const {
    return layout.address(row, column) - layout.start[begin];
  }

  Index first_row() const { return layout.first_row(begin); }
  Index end_row() const { return layout.first_row(end - 1) + layout.row_count(end - 1); }

  /// The least first column of these strips.
  Index first_column() const {
    return *std::min_element(layout.first_column.begin() + begin,
                             layout.first_column.begin() + end);
  }

  Segment part(Index from, Index to) const {
    return {layout, from, to, lower + offset_of(from), upper + offset_of(from)};
  }
};

}  // namespace femish::profile
