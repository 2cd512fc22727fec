#include "solvers/profile/scratch_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "core/error.hpp"
#include "core/interrupt.hpp"

namespace femish::profile {
namespace {

constexpr Offset value_bytes = sizeof(double);

bool is_lack_of_space(int code) { return code == ENOSPC || code == EDQUOT || code == EFBIG; }

/// Repeats pread or pwrite until all the bytes have moved. Returns 0, or the error's code.
template <class Transfer, class Byte>
int transfer_all(Transfer transfer, int descriptor, std::span<Byte> bytes, Offset position) {
  while (!bytes.empty()) {
    check_interrupt();
    const ssize_t count = transfer(descriptor, bytes.data(), bytes.size(), position);
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) return count < 0 ? errno : EIO;
    bytes = bytes.subspan(count);
    position += count;
  }
  return 0;
}

}  // namespace

ScratchFile::ScratchFile(std::string directory, Offset value_count)
    : directory_(std::move(directory)), byte_count_(value_count * value_bytes) {
  std::string path = directory_ + "/femish-factors-XXXXXX";
  descriptor_ = mkostemp(path.data(), O_CLOEXEC);
  if (descriptor_ < 0) fail("create", errno);
  unlink(path.c_str());

  // Where space cannot be claimed ahead, a write will find that it is missing.
  const int code = byte_count_ > 0 ? posix_fallocate(descriptor_, 0, byte_count_) : 0;
  if (is_lack_of_space(code)) {
    close(descriptor_);
    fail("write", code);
  }
}

ScratchFile::~ScratchFile() { close(descriptor_); }

void ScratchFile::write(Offset position, std::span<const double> values) const {
  const int code = transfer_all(pwrite, descriptor_, std::as_bytes(values), position * value_bytes);
  if (code != 0) fail("write", code);
}

void ScratchFile::read(Offset position, std::span<double> values) const {
  const int code =
      transfer_all(pread, descriptor_, std::as_writable_bytes(values), position * value_bytes);
  if (code != 0) fail("read", code);
}

void ScratchFile::fail(const char* action, int code) const {
  const std::string failure = fmt::format("Cannot {} a scratch file in {}", action, directory_);
  if (is_lack_of_space(code)) {
    throw Error(failure + ": the disk is full, or a limit on file space is reached")
        .because(fmt::format("{}; the file needs {} bytes", std::strerror(code), byte_count_))
        .to_fix("free some space, or give out_of_core a directory on another disk");
  }
  throw Error(fmt::format("{}: {}", failure, std::strerror(code)))
      .to_fix("give out_of_core a directory that exists and that you can write in");
}

}  // namespace femish::profile
