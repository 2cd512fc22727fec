#include "sparse/stripes/schedule.hpp"

#include <algorithm>
#include <vector>

#include "core/interrupt.hpp"

namespace femish {
namespace {

/// After the last node, the rectangle's last identity stands in for the next one.
Offset gap_of(std::span<const Offset> identities, Offset identity_count) {
  Offset gap = 0;
  Offset first_unused = 0;
  for (const Offset identity : identities) {
    gap = std::max(gap, identity - first_unused);
    first_unused = identity + 1;
  }
  return std::max(gap, identity_count - 1 - first_unused);
}

/// The first row whose identity is at least `offset` past that of `row`, or else the last row.
/// Identities continue in steps of 1 for rows outside the matrix.
Index item_needed(std::span<const Offset> identities, Index row, Offset offset) {
  const Index last = size_of(identities) - 1;
  const Index nearest = std::clamp(row, 0, last);
  const Offset wanted = identities[nearest] + (row - nearest) + offset;
  const auto found = std::lower_bound(identities.begin(), identities.end(), wanted);
  return std::min(last, static_cast<Index>(found - identities.begin()));
}

}  // namespace

AnalyticSchedule analytic_schedule(std::span<const Offset> identities,
                                   std::span<const Offset> offsets, Offset identity_count) {
  if (identities.empty()) return {};
  const auto diagonal =
      static_cast<Index>(std::lower_bound(offsets.begin(), offsets.end(), 0) - offsets.begin());
  const auto x_profile = [&](Index cycle) {
    std::vector<Offset> items(offsets.size());
    for (Index k = 0; k < size_of(offsets); ++k) {
      items[k] = item_needed(identities, cycle - (k - diagonal), offsets[k]);
    }
    return items;
  };

  AnalyticSchedule schedule{.gap = gap_of(identities, identity_count)};
  std::vector<Offset> previous = x_profile(-1);
  for (Index cycle = 0; cycle < size_of(identities); ++cycle) {
    check_interrupt();
    std::vector<Offset> current = x_profile(cycle);
    Offset xi = 0;
    for (Index k = 0; k < size_of(offsets); ++k) {
      xi = std::max(xi, current[k] - previous[k]);
      if (k > 0) schedule.d_min = std::max(schedule.d_min, current[k] - current[k - 1]);
    }
    schedule.xi_sum += xi;
    schedule.max_xi = std::max(schedule.max_xi, xi);
    previous = std::move(current);
  }
  return schedule;
}

}  // namespace femish
