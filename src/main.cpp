#include "commands/commands.hpp"
#include "shell/program.hpp"

int main(int count, char** arguments) {
  const int status = femish::run_program({arguments + 1, arguments + count}, FEMISH_VERSION,
                                         femish::commands::all());
  femish::pass_on_interrupt();
  return status;
}
