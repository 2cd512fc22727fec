#include "distributed/job.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cstdio>
#include <utility>

namespace femish::distributed {
namespace {

// While it lives, a standard stream leads nowhere.
class Muted {
 public:
  explicit Muted(std::FILE* stream) : stream_(stream), saved_(dup(fileno(stream))) {
    std::fflush(stream_);
    const int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, fileno(stream_));
    close(nowhere);
  }
  ~Muted() {
    std::fflush(stream_);
    dup2(saved_, fileno(stream_));
    close(saved_);
  }
  Muted(const Muted&) = delete;
  Muted& operator=(const Muted&) = delete;

 private:
  std::FILE* stream_;
  int saved_;
};

// Nor does anything reach the copy that `set output` keeps.
class Silence {
 public:
  explicit Silence(Console& console) : console_(console), saved_(std::exchange(console, {})) {}
  ~Silence() { console_ = std::move(saved_); }
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;

 private:
  Console& console_;
  Console saved_;
  Muted output_{stdout};
  Muted errors_{stderr};
};

}  // namespace

void run_serial(const Job& job, Session& session, const Request& request) {
  if (!job.team.is_first()) return run_silently(session, request);
  request.command->action(session, request.arguments());
}

void run_silently(Session& session, const Request& request) {
  const Silence silence(session.console);
  request.command->action(session, request.arguments());
}

Error not_distributed(std::string_view what) {
  return Error(fmt::format("{} is not distributed", what))
      .to_fix("run this script with femish, in place of femish-mpi");
}

Error not_in_parts(std::string_view what) {
  return not_distributed(what)
      .because("It needs the whole mesh, and each rank holds only a part of a generated one.")
      .to_fix("add the flag --whole-mesh, if each rank has room for it; or use femish");
}

void require_distributed_equation(std::string_view name) {
  if (!is_among(name, "laplace poisson yukawa elasticity"))
    throw not_distributed(fmt::format("The equation {}", name));
}

}  // namespace femish::distributed
