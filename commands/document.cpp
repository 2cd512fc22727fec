#include "commands/commands.hpp"
#include "shell/help.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  session.list(arguments, [&](const TextSink& sink) { sink(command_reference(session.registry)); });
}

}  // namespace

Command document() {
  return {.words = "fem document",
          .summary = "Show the help on every command, as Markdown",
          .stage = "DOCUMENT",
          .file = listing_file("md"),
          .example = "fem document;commands",
          .action = run};
}

}  // namespace femish::commands
