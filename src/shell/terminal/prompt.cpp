#include "shell/terminal/prompt.hpp"

#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>

// Readline's headers need <cstdio> before them.
#include <readline/history.h>
#include <readline/readline.h>

#include "shell/terminal/completion.hpp"
#include "shell/terminal/standard_input.hpp"

namespace femish {
namespace {

constexpr int history_length = 2000;

// Readline's callbacks carry no context.
Prompt* active_prompt = nullptr;

// Readline may act on Ctrl-Z in any of its calls, and does not draw the line again afterwards.
std::atomic<bool> has_resumed = false;

void pass_on_signals() {
  rl_check_signals();
  if (has_resumed.exchange(false)) rl_forced_update_display();
}

}  // namespace

Prompt::Prompt(const Session& session) : session_(session) {
  active_prompt = this;
  rl_readline_name = "femish";
  // Readline gives the terminal back before it passes a signal on, and takes it again afterwards.
  rl_catch_signals = 1;
  rl_persistent_signal_handlers = 1;
  rl_change_environment = 0;
  rl_completer_word_break_characters = completion_breaks;
  rl_attempted_completion_function = complete;
  if (const char* home = std::getenv("HOME")) {
    history_path_ = std::string(home) + "/.femish_history";
    history_truncate_file(history_path_.c_str(), history_length);
    read_history(history_path_.c_str());
  }
}

Prompt::~Prompt() { active_prompt = nullptr; }

std::optional<std::string> Prompt::read_command(const std::string& prompt) {
  rl_inhibit_completion = 0;
  std::optional<std::string> line = read_line(prompt);
  if (!line || trimmed(*line).empty()) return line;
  add_history(line->c_str());
  if (!history_path_.empty() && append_history(1, history_path_.c_str()) != 0) {
    write_history(history_path_.c_str());
  }
  return line;
}

std::optional<std::string> Prompt::read_answer(const std::string& prompt) {
  rl_inhibit_completion = 1;
  return read_line(prompt);
}

std::optional<std::string> Prompt::read_line(const std::string& prompt) {
  line_.reset();
  is_reading_ = true;
  struct sigaction on_resuming {};
  struct sigaction earlier {};
  on_resuming.sa_handler = [](int) { has_resumed = true; };
  on_resuming.sa_flags = SA_RESTART;
  sigaction(SIGCONT, &on_resuming, &earlier);
  rl_callback_handler_install(prompt.c_str(), accept_line);
  while (is_reading_ && wait_for_input(pass_on_signals)) rl_callback_read_char();
  sigaction(SIGCONT, &earlier, nullptr);
  if (is_reading_) {
    rl_free_line_state();
    rl_callback_sigcleanup();
    rl_callback_handler_remove();
  }
  if (!line_) std::fputs("\n", stdout);
  std::fflush(stdout);
  return line_;
}

void Prompt::accept_line(char* line) {
  rl_callback_handler_remove();
  active_prompt->is_reading_ = false;
  if (line != nullptr) active_prompt->line_ = line;
  std::free(line);
}

char** Prompt::complete(const char* word, int /*start*/, int end) {
  const std::string_view line(rl_line_buffer, end);
  std::vector<std::string>& names = active_prompt->completions_;
  names = completions(active_prompt->session_, line);
  rl_attempted_completion_over = 1;  // never fall back on every file
  rl_completion_suppress_append =
      static_cast<int>(names.size() == 1 && names.front().ends_with('/'));
  return rl_completion_matches(word, next_completion);
}

char* Prompt::next_completion(const char* /*word*/, int number) {
  const std::vector<std::string>& names = active_prompt->completions_;
  return number < size_of(names) ? strdup(names[number].c_str()) : nullptr;
}

}  // namespace femish
