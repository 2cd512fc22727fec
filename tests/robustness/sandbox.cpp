#include "robustness/sandbox.hpp"

#include <algorithm>
#include <csignal>
#include <ctime>

#include "commands/commands.hpp"
#include "core/interrupt.hpp"
#include "model/reservation.hpp"
#include "shell/dispatch.hpp"

namespace femish::testing {
namespace {

std::vector<Command> contained_commands() {
  std::vector<Command> all = commands::all();
  std::erase_if(all, [](const Command& command) {
    const std::string name = command.name();
    return name.starts_with("set ") || name.ends_with("read commands") || name.ends_with("quit");
  });
  return all;
}

bool could_name_another_folder(std::string_view command) {
  return std::ranges::any_of(parse_words(command), [](const Word& word) {
    const auto is_path = [](const std::string& text) {
      return text == ".." || text.find('/') != std::string::npos;
    };
    return is_path(word.text) || std::ranges::any_of(word.qualifiers, is_path);
  });
}

// A made-up number may ask for a billion time steps. So a command is interrupted after a while, as
// a user would, and only one that ignores that is a hang.
class Patience {
 public:
  Patience() {
    std::signal(SIGUSR1, [](int) { request_interrupt(); });
    sigevent event{.sigev_signo = SIGUSR1, .sigev_notify = SIGEV_SIGNAL};
    timer_create(CLOCK_THREAD_CPUTIME_ID, &event, &timer_);
    const itimerspec once{.it_value = {.tv_sec = 1}};
    timer_settime(timer_, 0, &once, nullptr);
  }
  ~Patience() {
    timer_delete(timer_);
    clear_interrupt();
  }

 private:
  timer_t timer_{};
};

}  // namespace

Sandbox& Sandbox::instance() {
  static Sandbox sandbox;
  return sandbox;
}

Sandbox::Sandbox() : session_(contained_commands()), interpreter_(session_, {}) {}

void Sandbox::reset() {
  session_.model = empty_model({}, ParameterValues::at_start_up());
  session_.files = {};
}

bool Sandbox::run(std::string_view command) {
  const Patience patience;
  try {
    if (could_name_another_folder(command)) return false;
    dispatch(session_, command);
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace femish::testing
