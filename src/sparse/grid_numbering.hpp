#pragma once

#include <span>
#include <vector>

#include "core/index.hpp"

namespace femish {

/// From one node of a cell to another that it is coupled with, in columns and lines of nodes.
struct GridStep {
  int across;
  int up;
};

/// Melhem's multicolour numbering of a rectangular grid, which may have holes.
///
/// Every place in the enclosing rectangle has an identity, whether or not a node is there, and
/// nodes are numbered by ascending identity. Identities run through one column after another.
/// Within a column they take lines 0, c, 2c, ..., then 1, c + 1, ..., and so on for c colours,
/// after the line count has been padded to c h - 1. Row-wise exchanges columns and lines.
class GridNumbering {
 public:
  /// The counts are of nodes, not cells. One colour is the plain column-wise or row-wise order.
  GridNumbering(Index column_count, Index line_count, int colours, bool row_wise);

  /// All three count from 0.
  Offset identity(Index column, Index line) const;

  /// Every difference of identity that the steps can make, taken either way, and 0; ascending.
  std::vector<Offset> offsets(std::span<const GridStep> steps) const;

  /// How many identities the padded rectangle has.
  Offset identity_count() const { return run_count_ * run_length_; }

  /// Melhem's h: the most places of one colour in a column.
  Offset colour_length() const { return colour_length_; }

 private:
  Offset rank_in_run(Offset place) const;

  // A run is a column, or a line if row-wise.
  int colours_;
  bool row_wise_;
  Offset run_count_;
  Offset run_length_;
  Offset colour_length_;
};

}  // namespace femish
