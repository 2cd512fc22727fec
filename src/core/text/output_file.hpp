#pragma once

#include <cstdio>
#include <string>
#include <string_view>

#include "core/error.hpp"

namespace femish {

/// The one way out for every file that femish writes. The text goes to a temporary file beside the
/// target, which `commit` renames, so a failure at any point leaves an earlier file whole.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);

  /// Ends the writing and puts the bytes on the disk, after which `commit` has little left that can
  /// fail. So files that belong together are all flushed before the first is committed.
  void flush();

  /// Removes the file that `commit` would replace.
  void remove_earlier();

  void commit();

 private:
  Error failure() const;

  std::string path_;
  std::string target_;     ///< `path_` with links followed
  std::string temporary_;  ///< empty for a device or pipe, which is written in place
  std::FILE* file_ = nullptr;
};

}  // namespace femish
