#pragma once

#include <string>

namespace femish {

// Death by a signal such as SIGTERM, which runs no destructors.

/// Removes the files named below, and lets the signal take its default action. Safe to call from a
/// signal handler. It returns only if termination is deferred.
void terminate_by(int signal) noexcept;

/// For a temporary file, from just before it is made until it is renamed or removed.
void remove_on_termination(const std::string& path);
void forget_on_termination(const std::string& path) noexcept;

/// While one of these lives, `terminate_by` waits. For brief steps that must not be parted.
class DeferredTermination {
 public:
  DeferredTermination() noexcept;
  DeferredTermination(const DeferredTermination&) = delete;
  DeferredTermination& operator=(const DeferredTermination&) = delete;
  ~DeferredTermination();
};

}  // namespace femish
