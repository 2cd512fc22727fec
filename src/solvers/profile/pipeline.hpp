#pragma once

#include <functional>

#include "solvers/profile/strip_layout.hpp"

namespace femish::profile {

/// What a format does to factorise its strips. Each step may run on any thread.
struct EliminationSteps {
  /// Puts the matrix's entries into a segment of zeros.
  std::function<void(const Segment& segment)> load;
  /// Applies finished strips to a later one. A strip meets each of its sources once, in order.
  std::function<void(const Segment& segment, Index strip, const Segment& sources)> reduce;
  /// Completes a strip that has met all its sources. Strips finish one at a time, in order.
  std::function<void(const Segment& segment, Index strip)> finish;
};

/// Reduces and finishes the strips of a segment, which have met every source before it.
///
/// A strip needs its predecessor only for its last columns, so threads work on consecutive strips
/// at once, each a little behind the one before. The arithmetic is the same for any thread count.
void run_pipeline(const Segment& segment, const EliminationSteps& steps, int thread_count);

/// The threads that can be kept busy: 1 unless a strip's work far outweighs handing it over.
int useful_thread_count(const StripLayout& layout);

}  // namespace femish::profile
