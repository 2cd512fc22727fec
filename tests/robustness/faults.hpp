#pragma once

namespace femish::testing {

/// While it lives, something goes wrong at one allocation, counted from now on this thread.
class InjectedFault {
 public:
  enum class Kind { interrupt, out_of_memory };

  InjectedFault(Kind kind, int allocations_first);
  InjectedFault(const InjectedFault&) = delete;
  InjectedFault& operator=(const InjectedFault&) = delete;
  ~InjectedFault();
};

}  // namespace femish::testing
