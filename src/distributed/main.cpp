#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "core/text/number_text.hpp"
#include "distributed/relay.hpp"
#include "shell/flags.hpp"
#include "solvers/threads.hpp"

namespace femish::distributed {
namespace {

constexpr std::string_view usage = R"(
Start femish-mpi with: mpirun -n N femish-mpi FILE [FLAG]...
Each rank has one thread unless --threads is given. There is no --size. It also takes:

  --whole-mesh      give each rank all of a generated mesh, which more commands can use
  -NAME_NAME [VALUE]  an option of PETSc's, such as -ksp_monitor or -pc_type hypre
)";

struct CommandLine {
  std::vector<std::string> for_femish;
  std::vector<std::string> for_petsc;
  bool generates_whole = false;
};

// PETSc's options have one dash and an underscore.
bool is_for_petsc(const std::string& word) {
  return word.size() > 1 && word[0] == '-' && is_letter(word[1]) &&
         word.find('_') != std::string::npos;
}

// A script is never taken for one, since -ksp_monitor would write over the file that follows it.
bool is_value(const std::string& word) {
  if (word.starts_with('-')) return parse_real(word).has_value();
  return !is_file(with_extension(word, "com")) && !word.ends_with(".com");
}

bool takes_value(std::string_view flag) {
  if (!flag.starts_with('-')) return false;
  flag.remove_prefix(flag.starts_with("--") ? 2 : 1);
  return first_match(keywords_in("pa[rameters] exe[cute] threads"), flag) != nullptr;
}

CommandLine divided(const std::vector<std::string>& words) {
  CommandLine line{.for_petsc = {words.front()}};
  for (auto word = words.begin() + 1; word != words.end(); ++word) {
    if (*word == "--whole-mesh" || *word == "-whole-mesh") {
      line.generates_whole = true;
      continue;
    }
    std::vector<std::string>& list = is_for_petsc(*word) ? line.for_petsc : line.for_femish;
    list.push_back(*word);
    if (word + 1 != words.end() && (is_for_petsc(*word) ? is_value(word[1]) : takes_value(*word)))
      list.push_back(*++word);
  }
  return line;
}

int run_first_rank(Job& job, const CommandLine& line) {
  Console console;
  try {
    const Flags flags = parse_flags(line.for_femish);
    if (flags.sizes) throw not_distributed("--size");
    const int status = lead(job, line.for_femish, FEMISH_VERSION);
    if (flags.shows_usage) console.print(usage);
    if (status != 0) return status;
    for (const std::string& name : Petsc::unused_options()) {
      console.print_error(fmt::format("Warning: PETSc made no use of the option -{}\n", name));
    }
    return 0;
  } catch (const Error& error) {
    console.print_error(error.report());
    return 1;
  }
}

int run(const CommandLine& line) {
  const Petsc petsc(line.for_petsc);
  Job job{.generates_whole = line.generates_whole};
  set_thread_count(1);
  // mpirun passes Ctrl-C on as SIGTERM.
  if (job.team.size() > 1 || isatty(STDIN_FILENO) == 0)
    std::signal(SIGTERM, [](int) { std::raise(SIGINT); });
  if (!job.team.is_first()) {
    follow(job);
    return 0;
  }

  const pid_t process = getpid();
  const int status = run_first_rank(job, line);
  std::fflush(stdout);
  if (getpid() != process) std::_Exit(status);  // a child that the script forked is no rank
  dismiss(job);
  return status;
}

}  // namespace
}  // namespace femish::distributed

int main(int count, char** arguments) {
  try {
    return femish::distributed::run(femish::distributed::divided({arguments, arguments + count}));
  } catch (const femish::Error& error) {
    std::fputs(error.report().c_str(), stderr);
    return 1;
  }
}
