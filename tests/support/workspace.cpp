#include "support/workspace.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <system_error>

namespace femish::testing {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void throw_system_error(const char* call) {
  throw std::system_error(errno, std::generic_category(), call);
}

std::string_view trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(' ') + 1 - first);
}

std::string describe(const Outcome& outcome) {
  return fmt::format("status {}\n--- output\n{}--- errors\n{}", outcome.status, outcome.out,
                     outcome.err);
}

Verdict verdict(bool passed, const std::string& explanation) {
  Verdict result(passed);
  if (!passed) result.message() << "\n" << explanation;
  return result;
}

/// The null-terminated array that execve takes.
std::vector<char*> pointers_to(Words& words) {
  std::vector<char*> pointers;
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

Words environment_with(std::map<std::string, std::string> variables, const fs::path& home) {
  variables.emplace("HOME", home);
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    const std::string_view name = text.substr(0, text.find('='));
    const bool leads_outside = name.starts_with("XDG_") || name.starts_with("CMISS_");
    if (!leads_outside) variables.emplace(name, text.substr(name.size() + 1));
  }
  Words entries;
  for (const auto& [name, value] : variables) entries.push_back(fmt::format("{}={}", name, value));
  return entries;
}

bool redirect(int stream, const std::string& path, int flags) {
  const int file = open(path.c_str(), flags, 0600);
  return file >= 0 && dup2(file, stream) >= 0 && close(file) == 0;
}

bool limit(int resource, std::size_t bytes) {
  const rlimit bound{bytes, bytes};
  return bytes == 0 || setrlimit(resource, &bound) == 0;
}

}  // namespace

Words Outcome::values(std::string_view name) const {
  Words found;
  for (const std::string_view line : split(out, '\n')) {
    const std::size_t equals = line.find(" = ");
    if (equals != std::string_view::npos && trimmed(line.substr(0, equals)) == name) {
      found.emplace_back(trimmed(line.substr(equals + 3)));
    }
  }
  return found;
}

std::vector<double> Outcome::numbers(std::string_view name) const {
  std::vector<double> found;
  for (const std::string& text : values(name)) found.push_back(std::stod(text));
  return found;
}

std::string Outcome::value(std::string_view name) const {
  const Words found = values(name);
  if (found.empty()) throw std::runtime_error(fmt::format("no {}: {}", name, describe(*this)));
  return found.back();
}

double Outcome::number(std::string_view name) const { return std::stod(value(name)); }

Workspace::Workspace() {
  std::string pattern = fs::temp_directory_path() / "femish-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw_system_error("mkdtemp");
  directory_ = pattern;
}

Workspace::~Workspace() {
  std::error_code ignored;
  fs::remove_all(directory_, ignored);
}

void Workspace::write(const std::string& name, std::string_view text) const {
  const fs::path path = directory_ / name;
  fs::create_directories(path.parent_path());
  std::ofstream file(path, std::ios::binary);
  if (!(file << text).flush()) throw std::runtime_error("cannot write " + path.string());
}

std::string Workspace::read(const std::string& name) const { return read_file(directory_ / name); }

bool Workspace::exists(const std::string& name) const { return fs::exists(directory_ / name); }

// File by file, so that the copies can be written even if the originals cannot.
void Workspace::copy_from(const fs::path& folder) const {
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file()) write(entry.path().lexically_relative(folder), read_file(entry));
  }
}

pid_t Workspace::start(const Launch& launch, const std::string& input, const std::string& output,
                       const std::string& errors) const {
  Words arguments = launch.arguments;
  arguments.insert(arguments.begin(), launch.program);
  Words environment = environment_with(launch.environment, directory_);
  const std::vector<char*> argument_pointers = pointers_to(arguments);
  const std::vector<char*> environment_pointers = pointers_to(environment);

  const pid_t child = fork();
  if (child < 0) throw_system_error("fork");
  if (child > 0) return child;

  // In a new session, a terminal opened as the input becomes the controlling one.
  constexpr int overwrite = O_WRONLY | O_CREAT | O_TRUNC;
  if (setsid() >= 0 && chdir(directory_.c_str()) == 0 && redirect(STDIN_FILENO, input, O_RDWR) &&
      redirect(STDOUT_FILENO, output, overwrite) && redirect(STDERR_FILENO, errors, overwrite) &&
      limit(RLIMIT_AS, launch.address_space_bytes) && limit(RLIMIT_FSIZE, launch.file_bytes)) {
    std::signal(SIGINT, SIG_DFL);  // a shell starts background jobs with it ignored
    alarm(launch.timeout_seconds);
    execvpe(argument_pointers[0], argument_pointers.data(), environment_pointers.data());
  }
  _exit(127);
}

Outcome Workspace::run(const Launch& launch) const {
  write(".stdin", launch.input);
  Outcome outcome = wait_for(start(launch, ".stdin", ".stdout", ".stderr"));
  outcome.out = read(".stdout");
  outcome.err = read(".stderr");
  return outcome;
}

Outcome Workspace::script(std::string_view text, Words flags) const {
  write("test.com", text);
  flags.insert(flags.begin(), {"test.com", "--quiet"});
  return run({.arguments = std::move(flags)});
}

Outcome Workspace::pipe(std::string_view lines, Words flags) const {
  flags.emplace_back("--quiet");
  return run({.arguments = std::move(flags), .input = std::string(lines)});
}

Outcome wait_for(pid_t child) {
  int status = 0;
  rusage usage{};
  while (wait4(child, &status, 0, &usage) < 0) {
    if (errno != EINTR) throw_system_error("wait4");
  }
  return {.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          .peak_megabytes = static_cast<double>(usage.ru_maxrss) / 1024};
}

std::string read_file(const fs::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

Words split(std::string_view text, char separator) {
  Words parts;
  std::istringstream stream{std::string(text)};
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

std::vector<double> numbers_in(std::string_view text) {
  std::vector<double> numbers;
  std::istringstream stream{std::string(text)};
  for (std::string word; stream >> word;) {
    char* end = nullptr;
    const double number = std::strtod(word.c_str(), &end);
    if (*end == '\0') numbers.push_back(number);
  }
  return numbers;
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  std::size_t place = text.find(from);
  if (place == std::string::npos) {
    throw std::runtime_error(fmt::format("no \"{}\" to replace in:\n{}", from, text));
  }
  for (; place != std::string::npos; place = text.find(from, place + to.size())) {
    text.replace(place, from.size(), to);
  }
  return text;
}

Verdict mentions(std::string_view text, std::string_view part) {
  return verdict(text.find(part) != std::string_view::npos,
                 fmt::format("no \"{}\" in:\n{}", part, text));
}

Verdict omits(std::string_view text, std::string_view part) {
  return verdict(text.find(part) == std::string_view::npos,
                 fmt::format("\"{}\" in:\n{}", part, text));
}

Verdict succeeded(const Outcome& outcome) {
  return verdict(outcome.status == 0 && outcome.err.empty(), describe(outcome));
}

Verdict failed_with(const Outcome& outcome, std::string_view part) {
  return verdict(outcome.status == 1 && outcome.err.find(part) != std::string::npos,
                 fmt::format("expected \"{}\", but {}", part, describe(outcome)));
}

}  // namespace femish::testing
