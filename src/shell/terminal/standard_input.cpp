#include "shell/terminal/standard_input.hpp"

#include <poll.h>
#include <unistd.h>

#include <cerrno>

#include "core/interrupt.hpp"
#include "core/limits.hpp"

namespace femish {
namespace {

std::string bytes_through_line_feed() {
  std::string bytes;
  for (char byte = 0; byte != '\n' && wait_for_input();) {
    if (bytes.size() > longest_piped_line) throw line_too_long(longest_piped_line).at("stdin");
    const ssize_t count = read(STDIN_FILENO, &byte, 1);
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) break;
    bytes += byte;
  }
  return bytes;
}

}  // namespace

// The signal may go to another thread, so no wait is long.
bool wait_for_input(void (*meanwhile)()) {
  pollfd input{STDIN_FILENO, POLLIN, 0};
  while (!interrupt_requested()) {
    const bool is_ready = poll(&input, 1, /*milliseconds=*/100) > 0;
    if (meanwhile != nullptr) meanwhile();
    if (is_ready) return !interrupt_requested();
  }
  return false;
}

std::optional<std::string> PipedLines::next() {
  while (!last_read_.next_line()) {
    std::string bytes = bytes_through_line_feed();
    if (bytes.empty() || interrupt_requested()) return std::nullopt;
    if (bytes.find('\0') != std::string::npos) {
      throw Error("Standard input holds zero bytes, so it is UTF-16 or is not text")
          .to_fix("pipe in UTF-8, or name the script: femish FILE");
    }
    last_read_ = TextFile("stdin", std::move(bytes));
  }
  return std::string(last_read_.line());
}

}  // namespace femish
