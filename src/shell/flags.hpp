#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace femish {

struct Flags {
  std::string script;
  std::string parameters;
  std::vector<std::string> lines_to_execute;
  std::optional<int> thread_count;
  bool batch = false;
  bool grow = false;
  bool sizes = false;
  bool strict = false;
  bool quiet = false;
  bool shows_version = false;
  bool shows_usage = false;
};

Flags parse_flags(const std::vector<std::string>& arguments);

std::string_view program_usage();

}  // namespace femish
