#include "commands/commands.hpp"
#include "shell/interpreter.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& /*arguments*/) { session.interpreter->quit(); }

}  // namespace

Command quit() {
  return {.words = "quit",
          .summary = "Leave femish at once",
          .stage = "QUIT",
          .example = "quit",
          .action = run};
}

Command fem_quit() {
  Command command = quit();
  command.words = command.example = "fem quit";
  return command;
}

}  // namespace femish::commands
