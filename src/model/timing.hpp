#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/progress.hpp"

namespace femish {

/// Time and memory by phase, and the way to tell the user of progress.
struct Timing {
  struct Phase {
    std::string name;
    double seconds = 0;     ///< in all its runs, less the phases inside it
    double peak_bytes = 0;  ///< the most that the process had held by the end of its last run
  };

  /// Where a phase began.
  struct Mark {
    double clock;
    double recorded;
  };

  std::vector<Phase> phases;  ///< in the order in which they first ended
  Progress progress;

  Mark mark() const;
  void record(std::string_view name, const Mark& start);
  double total_seconds() const;
};

/// Records its own lifetime as a phase, and then ends any line of progress.
class TimedPhase {
 public:
  TimedPhase(Timing& timing, std::string_view name)
      : timing_(timing), name_(name), start_(timing.mark()) {}
  TimedPhase(const TimedPhase&) = delete;
  TimedPhase& operator=(const TimedPhase&) = delete;
  ~TimedPhase();

 private:
  Timing& timing_;
  std::string_view name_;
  Timing::Mark start_;
};

/// The most memory that the process has held.
double peak_bytes();

}  // namespace femish
