// The processor time of every command, at 1 and 10 times the size. Each line of the scripts in
// growth/ is timed by itself; $size is 1 or 10. Lines that grow faster than their job are flagged,
// and it fails if a command is in none of the scripts.
//
//     growth_bench [SCRIPT]...

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <set>
#include <string>
#include <vector>

#include "bench/scratch_directory.hpp"
#include "core/error.hpp"

using namespace femish;
using namespace femish::bench;
namespace fs = std::filesystem;

namespace {

constexpr int rounds = 3;

// Ten times the data leave the caches, and sorting adds a logarithm. A square would give 100.
constexpr double most_ratio = 25;
constexpr double least_seconds_that_count = 0.02;

// The last lap is taken at the exit, since the last line may quit.
constexpr std::string_view stopwatch = R"(use Time::HiRes qw(clock_gettime CLOCK_PROCESS_CPUTIME_ID)
open LAPS, '>', 'laps' or die $!
sub lap { syswrite LAPS, clock_gettime(CLOCK_PROCESS_CPUTIME_ID) . "\n" }
END { lap() }
sub save { my $name = shift; open my $file, '>', $name or die $!; print $file @_; close $file }
)";

using Lines = std::vector<std::string>;

Lines lines_of(const fs::path& path) {
  std::ifstream file(path);
  if (!file) throw Error(fmt::format("There is no {}", path.native()));
  Lines lines;
  for (std::string line; std::getline(file, line);) lines.push_back(line);
  return lines;
}

Lines steps_of(const fs::path& script) {
  Lines lines = lines_of(script);
  std::erase_if(lines, [](const std::string& line) { return line.empty() || line[0] == '#'; });
  return lines;
}

void run_femish(const std::string& script) {
  std::ofstream("run.com") << script;
  if (std::system("\"$FEMISH\" run.com -batch --quiet --grow --threads 1 >/dev/null 2>errors") == 0)
    return;
  std::string errors;
  for (const std::string& line : lines_of("errors")) errors += line + "\n";
  throw Error(errors);
}

Lines registered_commands() {
  run_femish("fem document;commands\n");
  Lines commands;
  for (const std::string& line : lines_of("commands.md")) {
    if (line.starts_with("## ")) commands.push_back(line.substr(3));
  }
  return commands;
}

// The longest name that the step spells in full; empty for a line of plain Perl.
std::string command_in(std::string step, const Lines& commands) {
  constexpr std::string_view adding = ";add";
  if (const std::size_t place = step.find(adding); place != std::string::npos)
    step.erase(place, adding.size());
  std::string found;
  for (const std::string& command : commands) {
    if (command.size() > found.size() && step.find(command) != std::string::npos) found = command;
  }
  return found;
}

// Lowers each step's time to what this run took, if that is less.
void time_steps(const Lines& steps, int size, std::vector<double>& best) {
  std::string script = fmt::format("{}$size = {}\n$samples = '{}/tests/robustness/samples/'\n",
                                   stopwatch, size, FEMISH_SOURCE_DIR);
  for (const std::string& step : steps) script += fmt::format("lap()\n{}\n", step);
  run_femish(script);
  const Lines laps = lines_of("laps");
  for (std::size_t step = 0; step < steps.size(); ++step)
    best[step] = std::min(best[step], std::stod(laps.at(step + 1)) - std::stod(laps[step]));
}

// Returns the rows that grow too fast.
Lines measure(const fs::path& script, const Lines& commands) {
  const Lines steps = steps_of(script);
  std::vector<double> small(steps.size(), INFINITY);
  std::vector<double> large = small;
  for (int round = 0; round < rounds; ++round) {
    time_steps(steps, 1, small);
    time_steps(steps, 10, large);
  }
  fmt::print("\n{:>9}{:>9}{:>7}  {}\n", "1/ms", "10/ms", "ratio", script.filename().native());
  Lines flagged;
  for (std::size_t step = 0; step < steps.size(); ++step) {
    if (command_in(steps[step], commands).empty()) continue;
    const double ratio = large[step] / small[step];
    const bool is_flagged = ratio > most_ratio && large[step] > least_seconds_that_count;
    const std::string row =
        fmt::format("{:9.2f}{:9.2f}{:7.1f}{} {}\n", 1e3 * small[step], 1e3 * large[step], ratio,
                    is_flagged ? '!' : ' ', steps[step]);
    fmt::print("{}", row);
    if (is_flagged) flagged.push_back(row);
  }
  return flagged;
}

}  // namespace

int main(int count, char** arguments) try {
  const fs::path folder = FEMISH_SOURCE_DIR "/tests/bench/growth";
  std::set<fs::path> scripts{fs::directory_iterator(folder), {}};
  const ScratchDirectory scratch;
  const Lines commands = registered_commands();
  std::set<std::string> untried(commands.begin(), commands.end());
  for (const fs::path& script : scripts) {
    for (const std::string& step : steps_of(script)) untried.erase(command_in(step, commands));
  }

  if (count > 1) scripts.clear();
  for (int i = 1; i < count; ++i) scripts.insert((folder / arguments[i]).replace_extension("com"));
  Lines flagged;
  for (const fs::path& script : scripts) {
    const Lines more = measure(script, commands);
    flagged.insert(flagged.end(), more.begin(), more.end());
  }

  fmt::print("\nLines that take over {} times as long at 10 times the size: {}\n", most_ratio,
             flagged.size());
  for (const std::string& row : flagged) fmt::print("{}", row);
  for (const std::string& command : untried)
    fmt::print("No script in {} runs: {}\n", folder.native(), command);
  return untried.empty() ? EXIT_SUCCESS : EXIT_FAILURE;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return EXIT_FAILURE;
}
