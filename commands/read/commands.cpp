#include "commands/commands.hpp"
#include "shell/interpreter.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  if (!session.interpreter->run_script(session.files.for_reading(arguments)))
    throw AlreadyReported();
}

}  // namespace

Command read_commands() {
  return {.words = "read commands",
          .summary = "Run a script",
          .stage = "READCOM",
          .file = data_file("com"),
          .details =
              "Scripts nest, and share Perl's global variables. An uncaught error abandons the "
              "script and those that read it.",
          .example = "read commands;setup",
          .action = run};
}

Command fem_read_commands() {
  Command command = read_commands();
  command.words = "fem read commands";
  command.example = "fem read commands;setup";
  return command;
}

}  // namespace femish::commands
