#pragma once

#include <cstdlib>
#include <filesystem>
#include <string>

#include "core/error.hpp"

namespace femish::bench {

inline std::filesystem::path build_directory() {
  return std::filesystem::read_symlink("/proc/self/exe").parent_path().parent_path();
}

/// While it lives, the working directory is a new one, and $FEMISH names this build's femish.
class ScratchDirectory {
 public:
  ScratchDirectory() {
    if (mkdtemp(path_.data()) == nullptr) throw Error("No temporary folder could be made");
    std::filesystem::current_path(path_);
    setenv("FEMISH", (build_directory() / "femish").c_str(), /*replace=*/1);
  }
  ~ScratchDirectory() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
  ScratchDirectory(const ScratchDirectory&) = delete;
  ScratchDirectory& operator=(const ScratchDirectory&) = delete;

 private:
  std::string path_ = std::filesystem::temp_directory_path() / "femish-bench-XXXXXX";
};

}  // namespace femish::bench
