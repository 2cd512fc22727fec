#include "sparse/grid_numbering.hpp"

#include <fmt/core.h>

#include <set>

#include "core/error.hpp"

namespace femish {

GridNumbering::GridNumbering(Index column_count, Index line_count, int colours, bool row_wise)
    : colours_(colours),
      row_wise_(row_wise),
      run_count_(row_wise ? line_count : column_count),
      run_length_(row_wise ? column_count : line_count),
      colour_length_(run_length_) {
  if (colours < 1) throw Error(fmt::format("A grid cannot be numbered with {} colours", colours));
  if (colours > 1) {
    colour_length_ = run_length_ / colours + 1;
    run_length_ = colours * colour_length_ - 1;
  }
}

// Only the last colour is short of h places, so colour k begins at k h.
Offset GridNumbering::rank_in_run(Offset place) const {
  return place % colours_ * colour_length_ + place / colours_;
}

Offset GridNumbering::identity(Index column, Index line) const {
  return row_wise_ ? line * run_length_ + rank_in_run(column)
                   : column * run_length_ + rank_in_run(line);
}

std::vector<Offset> GridNumbering::offsets(std::span<const GridStep> steps) const {
  std::set<Offset> distinct{0};
  for (const GridStep& step : steps) {
    const int between_runs = row_wise_ ? step.up : step.across;
    const int along_run = row_wise_ ? step.across : step.up;
    for (Offset from = 0; from < run_length_; ++from) {
      const Offset to = from + along_run;
      if (to < 0 || to >= run_length_) continue;
      const Offset offset = between_runs * run_length_ + rank_in_run(to) - rank_in_run(from);
      distinct.insert({offset, -offset});
    }
  }
  return {distinct.begin(), distinct.end()};
}

}  // namespace femish
