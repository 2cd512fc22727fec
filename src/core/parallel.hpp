#pragma once

#include <functional>

#include "core/index.hpp"

namespace femish {

/// Splits 0..count into one contiguous range for each thread and calls `body(begin, end)` on each.
/// A range holds at least `grain` items, so small jobs start no threads. If several ranges throw,
/// the first range's exception is the one passed on.
void for_each_range(Index count, Index grain, const std::function<void(Index, Index)>& body);

}  // namespace femish
