#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

namespace femish {

/// Standard output and standard error, and the copy of both that `set output` keeps.
class Console {
 public:
  void print(std::string_view text);
  void print_error(std::string_view text);

  /// Perl and child processes write to the same descriptors, so each command ends with this.
  void flush();

  void start_copy(const std::string& path);
  void stop_copy() { copy_.reset(); }

 private:
  void copy(std::string_view text);

  std::unique_ptr<std::FILE, int (*)(std::FILE*)> copy_{nullptr, std::fclose};
  std::string copy_path_;
};

}  // namespace femish
