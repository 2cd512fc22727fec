#include "core/termination.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <mutex>
#include <set>

namespace femish {
namespace {

// A handler may run on any thread, and can take no lock. It reads the paths only once it has turned
// the count of deferrals from 0 to `terminating`, and they change only during a deferral.
constexpr int terminating = -1;
std::atomic<int> deferrals{0};
std::atomic<int> fatal_signal{0};
std::set<std::string> temporary_paths;
std::mutex temporary_paths_mutex;

}  // namespace

void terminate_by(int signal) noexcept {
  fatal_signal = signal;
  if (int none = 0; !deferrals.compare_exchange_strong(none, terminating)) return;
  for (const std::string& path : temporary_paths) unlink(path.c_str());

  std::signal(signal, SIG_DFL);
  sigset_t only{};
  sigemptyset(&only);
  sigaddset(&only, signal);
  pthread_sigmask(SIG_UNBLOCK, &only, nullptr);
  std::raise(signal);
  _exit(128 + signal);  // the first process of a container is spared default actions
}

void remove_on_termination(const std::string& path) {
  const DeferredTermination deferred;
  const std::lock_guard lock(temporary_paths_mutex);
  temporary_paths.insert(path);
}

void forget_on_termination(const std::string& path) noexcept {
  const DeferredTermination deferred;
  const std::lock_guard lock(temporary_paths_mutex);
  temporary_paths.erase(path);
}

DeferredTermination::DeferredTermination() noexcept {
  for (int count = deferrals;;) {
    while (count == terminating) pause();
    if (deferrals.compare_exchange_weak(count, count + 1)) return;
  }
}

DeferredTermination::~DeferredTermination() {
  if (--deferrals == 0 && fatal_signal != 0) terminate_by(fatal_signal);
}

}  // namespace femish
