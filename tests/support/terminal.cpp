#include "support/terminal.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <stdexcept>
#include <utility>

namespace femish::testing {

Terminal::Terminal(const Workspace& workspace, Words arguments)
    : master_(posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC)) {
  const winsize wide{.ws_row = 100, .ws_col = 250};
  if (master_ < 0 || grantpt(master_) != 0 || unlockpt(master_) != 0 ||
      ioctl(master_, TIOCSWINSZ, &wide) != 0) {
    throw std::runtime_error("cannot open a pseudo-terminal");
  }
  // Holding this end open keeps the child's last output readable after it has gone.
  const std::string device = ptsname(master_);
  slave_ = open(device.c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC);
  const Launch launch{.arguments = std::move(arguments),
                      .environment = {{"TERM", "dumb"}, {"INPUTRC", "/dev/null"}}};
  child_ = workspace.start(launch, device, device, device);
}

Terminal::~Terminal() {
  if (child_ != 0) {
    kill(child_, SIGKILL);
    waitpid(child_, nullptr, 0);
  }
  close(slave_);
  close(master_);
}

void Terminal::type(std::string_view keys) const {
  if (write(master_, keys.data(), keys.size()) != std::ssize(keys)) {
    throw std::runtime_error("cannot type on the pseudo-terminal");
  }
}

std::string Terminal::await(std::string_view text) {
  constexpr int patience_milliseconds = 90'000;
  while (unread_.find(text) == std::string::npos) {
    pollfd output{master_, POLLIN, 0};
    std::array<char, 4096> bytes{};
    const ssize_t count =
        poll(&output, 1, patience_milliseconds) > 0 ? read(master_, bytes.data(), bytes.size()) : 0;
    if (count <= 0) throw std::runtime_error(fmt::format("no \"{}\" in:\n{}", text, unread_));
    unread_.append(bytes.data(), count);
    std::erase(unread_, '\r');
  }
  std::string shown = unread_.substr(0, unread_.find(text) + text.size());
  unread_.erase(0, shown.size());
  return shown;
}

std::string Terminal::enter(std::string_view line) {
  type(fmt::format("{}\n", line));
  return await_prompt();
}

int Terminal::exit_status() { return wait_for(std::exchange(child_, 0)).status; }

}  // namespace femish::testing
