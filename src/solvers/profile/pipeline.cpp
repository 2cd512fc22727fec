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

// A wait of more than `patience` suggests that the thread ahead has lost its core, so the waiter
// dozes. Afterwards it stands aside for several times as long, which breaks up the queue: otherwise
// a busy machine would pay for a context switch at every strip.
constexpr std::chrono::microseconds patience{200};
constexpr std::chrono::microseconds doze{100};
constexpr int time_aside_per_stall = 8;

class Pipeline {
 public:
  Pipeline(const Segment& segment, const EliminationSteps& steps)
      : segment_(segment), steps_(steps), unclaimed_(segment.begin), unfinished_(segment.begin) {}

  /// The leader never stands aside, so the work always goes on.
  void work(bool leader) {
    try {
      for (Index strip = unclaimed_++; strip < segment_.end && !failed_; strip = unclaimed_++) {
        check_interrupt();
        Clock::duration stalled{};
        eliminate(strip, stalled);
        if (!leader && stalled.count() > 0) stand_aside(time_aside_per_stall * stalled);
      }
    } catch (...) {
      failed_ = true;
      throw;
    }
  }

 private:
  void eliminate(Index strip, Clock::duration& stalled) {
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
  bool wait_for(Index strip, Clock::duration& stalled) const {
    const auto finished = [&] { return unfinished_.load(std::memory_order_acquire) > strip; };
    if (finished()) return true;
    const Clock::time_point start = Clock::now();
    while (!finished() && !failed_) {
      if (Clock::now() - start > patience) std::this_thread::sleep_for(doze);
    }
    if (const Clock::duration waited = Clock::now() - start; waited > patience) stalled += waited;
    return finished();
  }

  void stand_aside(Clock::duration time) const {
    const Clock::time_point end = Clock::now() + time;
    while (Clock::now() < end && unclaimed_ < segment_.end && !failed_) {
      std::this_thread::sleep_for(patience);
    }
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
  for_each_range(workers, 1, [&](Index worker, Index /*end*/) { pipeline.work(worker == 0); });
}

int useful_thread_count(const StripLayout& layout) {
  constexpr Offset least_strip_work = 50'000;
  if (layout.order == 0) return 1;
  const Offset width = layout.start.back() / layout.strip_count() / layout.height;
  if (width * width < least_strip_work / layout.height) return 1;

  // Finishing is serial, and is about the work of meeting two sources.
  const Offset source_count = width / layout.height;
  const int available = std::min(omp_get_max_threads(), omp_get_num_procs());
  return static_cast<int>(std::clamp<Offset>(source_count / 2, 1, available));
}

}  // namespace femish::profile
