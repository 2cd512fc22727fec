#include "commands/commands.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  if (arguments.has("STATE")) {
    session.echo = arguments.text("STATE") == "on" ? Echo::lines : Echo::off;
  } else {
    session.echo = session.echo == Echo::commands ? Echo::lines : Echo::commands;
  }
}

}  // namespace

Command set_echo() {
  return {.words = "set echo",
          .summary = "Choose what a script shows as it runs",
          .stage = "SETECHO",
          .options = {{"STATE", Takes::choice, "on|of[f]", "its lines, or nothing"}},
          .details =
              "With no option it switches between the lines and the commands as they run, with "
              "variables substituted.",
          .example = "set echo off",
          .action = run};
}

}  // namespace femish::commands
