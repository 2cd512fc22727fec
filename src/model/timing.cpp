#include "model/timing.hpp"

#include <omp.h>
#include <sys/resource.h>

#include <algorithm>

namespace femish {

Timing::Mark Timing::mark() const { return {omp_get_wtime(), total_seconds()}; }

void Timing::record(std::string_view name, const Mark& start) {
  const Mark end = mark();
  auto phase = std::ranges::find(phases, name, &Phase::name);
  if (phase == phases.end()) phase = phases.insert(phase, {std::string(name)});
  // A phase that erases the model ends in a Timing that has recorded less.
  phase->seconds += end.clock - start.clock - std::max(end.recorded - start.recorded, 0.0);
  phase->peak_bytes = peak_bytes();
}

double Timing::total_seconds() const {
  double total = 0;
  for (const Phase& phase : phases) total += phase.seconds;
  return total;
}

TimedPhase::~TimedPhase() {
  try {
    if (timing_.progress) timing_.progress({}, 1);
    timing_.record(name_, start_);
  } catch (const std::bad_alloc&) {
    return;  // the phase goes unlisted
  }
}

double peak_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024 * static_cast<double>(usage.ru_maxrss);
}

}  // namespace femish
