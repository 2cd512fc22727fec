#include "commands/commands.hpp"
#include "solvers/threads.hpp"

namespace femish::commands {
namespace {

void run(Session& /*session*/, const Arguments& arguments) {
  set_thread_count(arguments.integer("COUNT"));
}

}  // namespace

Command set_num_threads() {
  return {.words = "set num_threads",
          .summary = "Choose how many threads to use",
          .stage = "SETTHREADS",
          .options = {{"COUNT", Takes::integer, "N", "one for each core by default"}},
          .example = "set num_threads 2",
          .action = run};
}

}  // namespace femish::commands
