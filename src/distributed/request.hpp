#pragma once

#include "shell/arguments.hpp"
#include "shell/session.hpp"

namespace femish::distributed {

/// A parsed command that can be edited, and sent to other ranks.
struct Request {
  explicit Request(const Command& wanted) : command(&wanted) {}

  /// `serial` is the command whose action it will be given to.
  Request(const Command& serial, const Arguments& arguments);

  const Command* command;
  char mode = '_';
  bool adds = false;
  std::string file_name;
  std::string file_path;
  std::vector<std::pair<std::string, std::string>> options;  ///< full keywords, with values

  Arguments arguments() const;
  bool has_any(std::string_view names) const;
  void drop(std::string_view names);
};

/// The request, with all that the first rank's script has set and that an action may depend on: the
/// directories, the chosen problem, the number of threads.
std::string encode(const Request& request, const Session& session);

/// Brings another rank's session, whose registry has the serial commands, into line.
Request decode(const std::string& text, Session& session);

}  // namespace femish::distributed
