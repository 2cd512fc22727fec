#pragma once

#include <span>
#include <string>

#include "core/index.hpp"

namespace femish::profile {

/// An array of values on disk. The file loses its name as soon as it is made, so the system
/// reclaims it however the process ends. Every failure is an Error.
class ScratchFile {
 public:
  /// Claims the disk space at once, so that a full disk is found before any work is done.
  ScratchFile(std::string directory, Offset value_count);
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile();

  void write(Offset position, std::span<const double> values) const;
  void read(Offset position, std::span<double> values) const;

 private:
  [[noreturn]] void fail(const char* action, int code) const;

  std::string directory_;
  Offset byte_count_;
  int descriptor_;
};

}  // namespace femish::profile
