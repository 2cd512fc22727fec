#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "shell/arguments.hpp"

namespace femish {

/// Turns `;NAME;PATH` into a path, by cm's rules: default directory + PATH + NAME + extension.
struct FileNames {
  std::string default_name = "file";  ///< becomes each NAME given
  std::string directory;              ///< empty, or ending in /
  std::string example_directory;      ///< what `;example` stands for
  std::string script_directory;       ///< of the script that is running

  /// `extension` stands in for the command's own, if it is given.
  std::string for_writing(const Arguments& arguments, std::string_view extension = {});

  /// A file that is not there is looked for beside the running script, and then in `fallbacks`.
  std::string for_reading(const Arguments& arguments,
                          const std::vector<std::string>& fallbacks = {},
                          std::string_view extension = {});
};

/// `name` with the extension, unless it has it already.
std::string with_extension(const std::string& name, std::string_view extension);

/// Up to and including the last /.
std::string directory_of(const std::string& path);

bool is_directory(const std::string& path);
bool is_file(const std::string& path);

/// What a directory holds, each directory with a final /.
std::vector<std::string> entries_of(const std::string& directory);

/// Where the presets small, medium and large are: beside the executable.
std::string preset_directory();

}  // namespace femish
