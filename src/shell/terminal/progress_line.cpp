#include "shell/terminal/progress_line.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>

namespace femish {
namespace {

using namespace std::chrono_literals;

class ProgressLine {
 public:
  void operator()(std::string_view task, double fraction) {
    if (task.empty()) return show("");
    const auto now = std::chrono::steady_clock::now();
    if (now < due_ && (shown_.empty() || shown_.substr(1).starts_with(task))) return;
    due_ = now + 100ms;
    constexpr int bar_length = 24;
    const double done = fraction > 0 ? std::min(fraction, 1.0) : 0;
    show(fmt::format(" {} [{:<{}}] {:3.0f}%", task,
                     std::string(static_cast<std::size_t>(done * bar_length), '='), bar_length,
                     100 * done));
  }

 private:
  // Blanks wipe the old text, which any terminal understands.
  void show(const std::string& text) {
    if (text == shown_) return;
    std::fflush(stdout);
    std::fputs(fmt::format("\r{:<{}}\r", text, std::max(shown_.size(), text.size())).c_str(),
               stderr);
    shown_ = text;
  }

  std::chrono::steady_clock::time_point due_ = std::chrono::steady_clock::now() + 500ms;
  std::string shown_;
};

}  // namespace

Progress progress_line() { return isatty(STDERR_FILENO) != 0 ? ProgressLine() : Progress(); }

}  // namespace femish
