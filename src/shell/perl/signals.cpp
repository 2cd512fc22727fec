#include "shell/perl/signals.hpp"

#include <omp.h>
#include <pthread.h>

#include <csignal>

#include "core/termination.hpp"

namespace femish {
namespace {

void claim(int signal, void (*handler)(int), int flags) {
  struct sigaction action {};
  if (sigaction(signal, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) return;
  action = {};
  action.sa_handler = handler;
  action.sa_flags = flags;
  sigaction(signal, &action, nullptr);
}

}  // namespace

void claim_signals(void (*on_interrupt)(int)) {
  claim(SIGINT, on_interrupt, 0);  // without SA_RESTART, so that `sleep` and reads return
  for (const int signal : {SIGTERM, SIGHUP, SIGQUIT, SIGXCPU, SIGPIPE, SIGUSR1, SIGUSR2})
    claim(signal, terminate_by, SA_RESTART);
}

// libgomp's child would wait for the threads of its parent's pool. Each makes a new one on demand.
void prepare_threads_for_forks() {
  pthread_atfork([] { omp_pause_resource_all(omp_pause_soft); }, nullptr, nullptr);
}

}  // namespace femish
