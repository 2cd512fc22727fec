#pragma once

#include <span>

#include "core/index.hpp"

namespace femish {

/// Melhem's closed-form schedule for strictly non-overlapping constructive stripes. With stripe 0
/// the diagonal, cycle t does row t - k of stripe k, whose cell then holds item P_t(k) of x.
/// The run takes n multiply-adds and `xi_sum` transfers of one item.
struct AnalyticSchedule {
  Offset gap = 0;     ///< the furthest that any identity lies before the next node's
  Offset d_min = 0;   ///< max of P_t(k + 1) - P_t(k): an x buffer that is enough
  Offset xi_sum = 0;  ///< the sum over t of xi_t = max_k (P_t(k) - P_(t-1)(k))
  Offset max_xi = 0;
};

/// The arguments are those of `constructive_stripes`, and GridNumbering::identity_count().
AnalyticSchedule analytic_schedule(std::span<const Offset> identities,
                                   std::span<const Offset> offsets, Offset identity_count);

}  // namespace femish
