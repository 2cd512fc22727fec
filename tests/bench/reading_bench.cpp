// How fast femish reads an .ipnode and .ipelem pair, beside `wc -w` on the same files, at three
// sizes.

#include <fmt/core.h>

#include <cstdlib>
#include <filesystem>

#include "bench/scratch_directory.hpp"
#include "bench/timing.hpp"
#include "core/error.hpp"

using namespace femish;
using namespace femish::bench;
namespace filesystem = std::filesystem;

namespace {

void shell(const std::string& command) {
  if (std::system(command.c_str()) != 0) throw Error("This failed: " + command);
}

std::string femish_running(const std::string& script) {
  return fmt::format("\"$FEMISH\" --quiet --grow <<'END'\n{}END\n", script);
}

std::string geometry_files(char mode) {
  return fmt::format("fem define $_;{};box for qw(coordinates bases nodes elements)\n", mode);
}

void measure(int cells) {
  shell(femish_running(fmt::format("fem define mesh;c box size 1,1,1 cells {0},{0},{0}\n{1}", cells,
                                   geometry_files('w'))));
  const double megabytes = static_cast<double>(filesystem::file_size("box.ipnode") +
                                               filesystem::file_size("box.ipelem")) /
                           1e6;
  const std::string reading = "exec >log; " + femish_running(geometry_files('r'));
  const double ours = best_seconds(3, [&] { shell(reading); });
  const double peer = best_seconds(3, [] { shell("LC_ALL=C wc -w box.ipnode box.ipelem >log"); });
  fmt::print("{:9} {:9.0f} {:9.3f} {:9.0f} {:12.2f}\n", (cells + 1) * (cells + 1) * (cells + 1),
             megabytes, ours, megabytes / ours, ours / peer);
}

}  // namespace

int main() try {
  const ScratchDirectory scratch;
  fmt::print("Whole process, best of 3. The target is 200 MB/s at a million nodes.\n");
  fmt::print("{:>9} {:>9} {:>9} {:>9} {:>12}\n", "nodes", "MB", "seconds", "MB/s", "time / wc");
  for (const int cells : {45, 68, 99}) measure(cells);
} catch (const std::exception& failure) {
  std::fprintf(stderr, "%s\n", failure.what());
  return 1;
}
