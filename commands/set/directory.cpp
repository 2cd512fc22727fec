#include <cstdlib>

#include "commands/commands.hpp"
#include "shell/interpreter.hpp"

namespace femish::commands {
namespace {

std::string with_slash(const std::string& path) { return path.ends_with('/') ? path : path + "/"; }

void set_example(Session& session, const std::string& name) {
  const char* root = std::getenv("CMISS_EXAMPLES");
  const std::string directory =
      with_slash((root == nullptr || name.starts_with('/') ? "" : with_slash(root)) + name);
  if (!is_directory(directory)) {
    throw Error(fmt::format("There is no example directory {}", directory))
        .to_fix("give its path, from $CMISS_EXAMPLES if that is set");
  }
  session.files.example_directory = directory;
  session.interpreter->set_variable("example", directory);
  session.print(" >>Example is {}\n", name);
}

void run(Session& session, const Arguments& arguments) {
  if (arguments.has("example")) return set_example(session, arguments.text_or("PATH", "."));
  const std::string directory = with_slash(arguments.text("PATH"));
  if (!is_directory(directory) && !is_directory(session.files.script_directory + directory)) {
    session.warn(fmt::format("There is no directory {} yet", directory));
  }
  session.files.directory = directory;
  session.print(" >>Default directory is {}\n", directory);
}

}  // namespace

Command set_directory() {
  return {.words = "set directory",
          .summary = "Choose where files are read and written",
          .stage = "SETDIR",
          .options =
              {
                  {"cu[rrent]", Takes::nothing, "", "the default directory; this word is optional"},
                  {"ex[ample]", Takes::nothing, "",
                   "the directory that ;example and $example stand for, under $CMISS_EXAMPLES if "
                   "that is set"},
                  {"PATH", Takes::word, "PATH", "the directory"},
              },
          .details = "Perl's own working directory does not change.",
          .example = "set directory .",
          .action = run};
}

}  // namespace femish::commands
