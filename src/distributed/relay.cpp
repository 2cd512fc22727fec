#include "distributed/relay.hpp"

#include <unistd.h>

#include <algorithm>
#include <csignal>

#include "core/interrupt.hpp"
#include "distributed/routes.hpp"
#include "shell/program.hpp"

namespace femish::distributed {
namespace {

// An action is a plain function, so it finds these as it finds MPI: there is one for the process.
struct Leader {
  Job* job = nullptr;
  std::vector<Command> serial_commands;
  pid_t process = 0;
};

Leader& leader() {
  static Leader only;
  return only;
}

std::optional<Error> run_together(Job& job, Session& session,
                                  const std::function<Request()>& get_request) {
  std::optional<Error> error = job.team.together([&] {
    const Request request = get_request();
    check_interrupt();
    job.team.check();
    const Action action = route(job, request);
    if (action != solve && action != list_ranks) job.assembly.reset();
    action(job, session, request);
  });
  if (!error) return error;
  job.assembly.reset();
  // Ctrl-C on any rank must stop the script, which only the first one runs.
  if (job.team.total(interrupt_requested() ? 1 : 0) > 0) {
    clear_interrupt();
    if (job.team.is_first()) std::raise(SIGINT);
  }
  return error;
}

void relay(Session& session, const Arguments& arguments) {
  Job& job = *leader().job;
  const Command& serial =
      *std::ranges::find(leader().serial_commands, arguments.command().words, &Command::words);
  Request request(serial, arguments);
  if (route(job, request) == nullptr) return serial.action(session, arguments);
  if (getpid() != leader().process) throw not_distributed("A command after Perl's fork");

  job.team.announce(encode(request, session));
  if (std::optional<Error> error = run_together(job, session, [&] { return request; }))
    throw std::move(*error);
}

}  // namespace

int lead(Job& job, const std::vector<std::string>& arguments, std::string_view version) {
  leader() = {&job, all_commands(), getpid()};
  std::vector<Command> commands = leader().serial_commands;
  for (Command& command : commands) command.action = relay;
  return run_program(arguments, version, std::move(commands));
}

void dismiss(const Job& job) { job.team.announce(""); }

void follow(Job& job) {
  std::signal(SIGINT, [](int) { request_interrupt(); });
  Session session(all_commands());
  for (std::string text; !(text = job.team.announce("")).empty();)
    run_together(job, session, [&] { return decode(text, session); });
}

}  // namespace femish::distributed
