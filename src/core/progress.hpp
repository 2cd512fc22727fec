#pragma once

#include <functional>
#include <string_view>

namespace femish {

/// Where a long task says how far it has come, from 0 to 1. An empty task means that it has ended.
/// It is never called from two threads at once, and may be empty.
using Progress = std::function<void(std::string_view task, double fraction)>;

}  // namespace femish
