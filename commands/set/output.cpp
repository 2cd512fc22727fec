#include "commands/commands.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  if (arguments.text_or("STATE", "on") == "off") return session.console.stop_copy();
  if (arguments.file_name().empty())
    throw Error("The copy needs a name").to_fix("set output;NAME on");
  session.console.start_copy(with_extension(arguments.file_name(), "out"));
}

}  // namespace

Command set_output() {
  return {.words = "set output",
          .summary = "Copy femish's output and errors to a file",
          .stage = "SETOUT",
          .file = listing_file("out"),
          .options = {{"STATE", Takes::choice, "on|of[f]", "starts or ends the copy"}},
          .details = "What Perl prints is not copied.",
          .example = "set output;log on",
          .action = run};
}

}  // namespace femish::commands
