#include "sparse/metis_call.hpp"

#include <fcntl.h>
#include <metis.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>

#include "core/interrupt.hpp"

namespace femish {
namespace {

void send_all(int pipe, std::span<const std::byte> bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(pipe, bytes.data(), bytes.size());
    if (count <= 0) return;
    bytes = bytes.subspan(count);
  }
}

// False after Ctrl-C, or if the writer has died.
bool receive_all(int pipe, std::span<std::byte> bytes) {
  constexpr int milliseconds = 50;
  while (!bytes.empty() && !interrupt_requested()) {
    if (pollfd wanted{pipe, POLLIN, 0}; poll(&wanted, 1, milliseconds) <= 0) continue;
    const ssize_t count = read(pipe, bytes.data(), bytes.size());
    if (count <= 0) return false;
    bytes = bytes.subspan(count);
  }
  return bytes.empty();
}

}  // namespace

int call_metis(const std::function<int()>& call) {
  struct sigaction on_terminate {};
  struct sigaction on_abort {};
  sigaction(SIGTERM, nullptr, &on_terminate);
  sigaction(SIGABRT, nullptr, &on_abort);
  const int status = call();
  sigaction(SIGTERM, &on_terminate, nullptr);
  sigaction(SIGABRT, &on_abort, nullptr);
  if (status == METIS_ERROR) std::raise(SIGTERM);
  check_interrupt();
  return status;
}

int call_metis_apart(const std::function<int(std::span<Index>)>& call, std::span<Index> answer) {
  const auto here = [&] { return call_metis([&] { return call(answer); }); };
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) return here();
  const auto [from_child, to_parent] = ends;
  int status = METIS_ERROR;
  const pid_t child = fork();
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    close(from_child);
    sigset_t all{};
    sigfillset(&all);
    sigdelset(&all, SIGABRT);  // METIS's way out when memory is short
    sigprocmask(SIG_BLOCK, &all, nullptr);
    status = call(answer);
    send_all(to_parent, std::as_bytes(std::span(&status, 1)));
    send_all(to_parent, std::as_bytes(answer));
    _exit(0);
  }
  close(to_parent);
  const bool has_answered =
      receive_all(from_child, std::as_writable_bytes(std::span(&status, 1))) &&
      receive_all(from_child, std::as_writable_bytes(answer));
  if (child > 0 && interrupt_requested()) kill(child, SIGKILL);
  close(from_child);
  while (child > 0 && waitpid(child, nullptr, 0) < 0 && errno == EINTR) continue;
  check_interrupt();
  return has_answered ? status : here();
}

}  // namespace femish
