#include "solvers/profile/pipeline.hpp"

#include <omp.h>

#include <atomic>
#include <chrono>
#include <thread>

#include "core/interrupt.hpp"
#include "core/parallel.hpp"

namespace femish::profile {
namespace {

using Clock = std::chrono::steady_clock;

// A wait of more than `patience` suggests that the thread ahead has lost its core. The waiter then
// sleeps, and afterwards stands aside for a while, so that a busy machine does not pay for a
// context switch at every strip.
constexpr std::chrono::microseconds patience{200};
constexpr std::chrono::microseconds doze{20};
constexpr std::chrono::microseconds time_aside{500};

class Pipeline {
 public:
  Pipeline(const Segment& segment, const EliminationSteps& steps)
      : segment_(segment), steps_(steps), unclaimed_(segment.begin), unfinished_(segment.begin) {}

  void work() {
    try {
      for (Index strip = unclaimed_++; strip < segment_.end && !failed_; strip = unclaimed_++) {
        check_interrupt();
        bool stalled = false;
        eliminate(strip, stalled);
        if (stalled) std::this_thread::sleep_for(time_aside);
      }
    } catch (...) {
      failed_ = true;
      throw;
    }
  }

 private:
  void eliminate(Index strip, bool& stalled) {
    Index source = std::max(segment_.begin, segment_.layout.first_source(strip));
    while (source < strip) {
      if (!wait_for(source, stalled)) return;
      const Index ready = unfinished_.load(std::memory_order_acquire);
      steps_.reduce(segment_, strip, segment_.part(source, ready));
      source = ready;
    }
    if (!wait_for(strip - 1, stalled)) return;
    steps_.finish(segment_, strip);
    unfinished_.store(strip + 1, std::memory_order_release);
  }

  /// Returns false if `strip` will never be finished.
  bool wait_for(Index strip, bool& stalled) const {
    const auto finished = [&] { return unfinished_.load(std::memory_order_acquire) > strip; };
    if (finished()) return true;
    const Clock::time_point deadline = Clock::now() + patience;
    while (!finished()) {
      if (failed_) return false;
      if (Clock::now() < deadline) continue;
      stalled = true;
      std::this_thread::sleep_for(doze);
    }
    return true;
  }

  const Segment& segment_;
  const EliminationSteps& steps_;
  std::atomic<Index> unclaimed_;   // the first strip that no thread has taken
  std::atomic<Index> unfinished_;  // the first strip that is not finished
  std::atomic<bool> failed_{false};
};

}  // namespace

void run_pipeline(const Segment& segment, const EliminationSteps& steps, int thread_count) {
  Pipeline pipeline(segment, steps);
  const Index workers = std::min(thread_count, segment.end - segment.begin);
  for_each_range(workers, 1, [&](Index /*begin*/, Index /*end*/) { pipeline.work(); });
}

int useful_thread_count(const StripLayout& layout) {
  constexpr Offset least_strip_work = 50'000;
  if (layout.order == 0) return 1;
  const Offset width = layout.start.back() / layout.strip_count() / layout.height;
  if (width * width < least_strip_work / layout.height) return 1;

  // Finishing is serial, and is about the work of meeting two sources.
  const Offset source_count = width / layout.height;
  return static_cast<int>(std::clamp<Offset>(source_count / 2, 1, omp_get_max_threads()));
}

}  // namespace femish::profile
