#pragma once

#include <optional>
#include <string>

#include "shell/session.hpp"

namespace femish {

/// Lines typed at a terminal, with GNU readline's editing, history and completion.
/// Readline has one state for the whole process, so there can be one Prompt at a time.
class Prompt {
 public:
  explicit Prompt(const Session& session);
  Prompt(const Prompt&) = delete;
  Prompt& operator=(const Prompt&) = delete;
  ~Prompt();

  /// Nothing after Ctrl-D or Ctrl-C; `interrupt_requested` tells which. The line joins the history,
  /// which is kept in ~/.femish_history.
  std::optional<std::string> read_command(const std::string& prompt);

  /// The same, for the answer to a question: no history, and Tab is a tab.
  std::optional<std::string> read_answer(const std::string& prompt);

 private:
  static void accept_line(char* line);
  static char** complete(const char* word, int start, int end);
  static char* next_completion(const char* word, int number);

  std::optional<std::string> read_line(const std::string& prompt);

  const Session& session_;
  std::string history_path_;
  std::optional<std::string> line_;
  bool is_reading_ = false;
  std::vector<std::string> completions_;
};

}  // namespace femish
