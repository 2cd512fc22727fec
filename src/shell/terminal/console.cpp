#include "shell/terminal/console.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cstring>

#include "core/error.hpp"

namespace femish {
namespace {

void put(std::string_view text, std::FILE* stream) {
  if (!text.empty()) std::fwrite(text.data(), 1, text.size(), stream);
}

}  // namespace

void Console::print(std::string_view text) {
  put(text, stdout);
  copy(text);
}

void Console::print_error(std::string_view text) {
  std::fflush(stdout);
  put(text, stderr);
  copy(text);
}

void Console::copy(std::string_view text) {
  if (copy_) put(text, copy_.get());
}

void Console::flush() {
  std::fflush(stdout);
  if (!copy_ || (std::fflush(copy_.get()) == 0 && std::ferror(copy_.get()) == 0)) return;
  const std::string cause = std::strerror(errno);
  stop_copy();
  print_error(fmt::format("Warning: Output is no longer copied to {}: {}\n", copy_path_, cause));
}

// A log is written as it grows, so that it survives a run that is killed.
void Console::start_copy(const std::string& path) {
  std::FILE* file = std::fopen(path.c_str(), "we");
  if (file == nullptr) {
    throw Error(fmt::format("Cannot write {}: {}", path, std::strerror(errno)))
        .to_fix("check that the folder exists and that you may write there");
  }
  copy_.reset(file);
  copy_path_ = path;
}

}  // namespace femish
