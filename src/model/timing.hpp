#pragma once

namespace femish {

/// Time and memory by phase.
struct Timing {};

}  // namespace femish
