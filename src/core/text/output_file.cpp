#include "core/text/output_file.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

#include "core/interrupt.hpp"
#include "core/termination.hpp"

namespace femish {

OutputFile::OutputFile(std::string path) : path_(std::move(path)), target_(path_) {
  struct stat earlier {};
  const bool exists = stat(path_.c_str(), &earlier) == 0;
  if (exists && access(path_.c_str(), W_OK) != 0) throw failure();
  if (exists && !S_ISREG(earlier.st_mode)) {
    file_ = std::fopen(path_.c_str(), "wbe");
  } else {
    if (exists) target_ = std::filesystem::canonical(path_);
    for (int attempt = 0; file_ == nullptr && (attempt == 0 || errno == EEXIST); ++attempt) {
      temporary_ = fmt::format("{}.{}-{}.partial", target_, getpid(), attempt);
      const DeferredTermination deferred;
      remove_on_termination(temporary_);
      file_ = std::fopen(temporary_.c_str(), "wbxe");
      if (file_ == nullptr) forget_on_termination(temporary_);
    }
    if (file_ != nullptr && exists) fchmod(fileno(file_), earlier.st_mode);
  }
  if (file_ == nullptr) throw failure();
}

OutputFile::~OutputFile() {
  if (file_ != nullptr) std::fclose(file_);
  if (!temporary_.empty()) std::remove(temporary_.c_str());
  forget_on_termination(temporary_);
}

void OutputFile::write(std::string_view bytes) {
  check_interrupt();
  if (!bytes.empty() && std::fwrite(bytes.data(), bytes.size(), 1, file_) != 1) throw failure();
}

void OutputFile::flush() {
  if (file_ == nullptr) return;
  if (std::fflush(file_) != 0) throw failure();
  if (!temporary_.empty() && fsync(fileno(file_)) != 0) throw failure();
  if (std::fclose(std::exchange(file_, nullptr)) != 0) throw failure();
}

void OutputFile::remove_earlier() {
  if (!temporary_.empty() && std::remove(target_.c_str()) != 0 && errno != ENOENT) throw failure();
}

void OutputFile::commit() {
  flush();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) throw failure();
  forget_on_termination(temporary_);
  temporary_.clear();
}

Error OutputFile::failure() const {
  return Error(fmt::format("Cannot write {}: {}", path_, std::strerror(errno)))
      .because("Any earlier file of that name is unchanged.")
      .to_fix("check that the folder exists, that you may write there, and that the disk has room");
}

}  // namespace femish
