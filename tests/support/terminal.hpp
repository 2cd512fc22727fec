#pragma once

#include "support/workspace.hpp"

namespace femish::testing {

/// femish on a pseudo-terminal. Every step waits for output, never for time to pass.
class Terminal {
 public:
  explicit Terminal(const Workspace& workspace, Words arguments = {});
  ~Terminal();
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;

  void type(std::string_view keys) const;
  /// The output up to the end of the next `text`, without carriage returns. Throws if none comes.
  std::string await(std::string_view text);
  /// Keys typed before the prompt shows would reach the terminal's line editor, not readline.
  std::string await_prompt() { return await("\n> "); }
  /// Types a line, and returns its echo and all that follows until the next prompt.
  std::string enter(std::string_view line);
  /// Waits for femish to end.
  int exit_status();

 private:
  int master_ = -1;
  int slave_ = -1;
  pid_t child_ = 0;
  std::string unread_;
};

}  // namespace femish::testing
