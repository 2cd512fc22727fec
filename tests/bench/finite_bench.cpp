// Finite elasticity: a Newton iteration on the corpus's muscle, and Land's first problem beside
// FEniCSx, if it is installed.

#include <fmt/core.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <string>

#include "bench/scratch_directory.hpp"
#include "bench/timing.hpp"
#include "core/error.hpp"

using namespace femish;
using namespace femish::bench;

namespace {

constexpr int rounds = 5;

struct Run {
  std::string output;
  double seconds = INFINITY;

  double number(const std::string& name) const {
    const std::size_t place = output.rfind(name + " = ");
    if (place == std::string::npos) throw Error(fmt::format("No {} in:\n{}", name, output));
    return std::stod(output.substr(place + name.size() + 3));
  }
};

/// Keeps the quicker of this run and `best`.
void run(const std::string& command, Run& best) {
  Run latest;
  latest.seconds = seconds([&] {
    std::FILE* pipe = popen(command.c_str(), "r");
    if (pipe == nullptr) throw Error("No shell could be started");
    for (int c = 0; (c = std::fgetc(pipe)) != EOF;) latest.output += static_cast<char>(c);
    if (pclose(pipe) != 0) throw Error(fmt::format("This failed: {}\n{}", command, latest.output));
  });
  if (latest.seconds < best.seconds) best = latest;
}

/// `before` is a shell command that prints the start of the script.
std::string femish_running(std::string_view script, std::string_view before = "true") {
  return fmt::format("({}; cat) <<'END' | '{}/femish' --quiet 2>&1\n{}END\n", before,
                     build_directory().string(), script);
}

// The time of a whole solve, with its setting up, over its iterations.
void time_muscle() {
  const char* const corpus = std::getenv("FEMISH_CORPUS");
  if (corpus == nullptr) return fmt::print("There is no muscle: set FEMISH_CORPUS\n");
  const std::string command =
      fmt::format("cd '{}/muscle' && ", corpus) + femish_running(R"(use Time::HiRes
$start = Time::HiRes::time()
fem solve increment 0 iterate 8 error 1e-9
printf "iteration = %g\n", (Time::HiRes::time() - $start) / $CONVERGENCE_ITERATIONS if $CONVERGED
)",
                                                                 "sed '/^fem solve/,$d' run.com");
  Run best;
  for (int round = 0; round < rounds; ++round) run(command, best);
  fmt::print("A Newton iteration on the muscle takes {:.3f} s (target: 0.1 or less)\n",
             best.number("iteration"));
}

// Both have the same elements, Gauss points and single load step, so their accuracy is the same.
void time_beam(int length, int width, bool has_peer) {
  const std::string command = femish_running(fmt::format(R"(set capacity grow
fem define mesh;c box size 10,1,1 cells {0},{1},{1} shape hex27
fem define equation;c finite_elasticity
fem define material;c law guccione constants 2,8,2,4
fem define initial;c fix 0 nodes xmin
fem define initial;c pressure 0.004 faces zmin
fem solve
fem evaluate solution at 10,0.5,1 quantity uz
)",
                                                         length, width));
  Run own;
  Run peer;
  double peer_solve = INFINITY;
  for (int round = 0; round < rounds; ++round) {
    run(command, own);
    if (!has_peer || round >= 3) continue;
    Run latest;
    run(fmt::format(
            "/usr/bin/python3 '{0}/tests/bench/peers/land_beam_fenicsx.py' {1} {2} {2} 2>&1",
            FEMISH_SOURCE_DIR, length, width),
        latest);
    peer_solve = std::min(peer_solve, latest.number("seconds"));
    if (latest.seconds < peer.seconds) peer = latest;
  }
  fmt::print("Land's beam, {0} x {1} x {1} cells\n  femish   uz = {2:.5f} in {3:.3f} s\n", length,
             width, own.number("uz"), own.seconds);
  if (std::abs(own.number("uz") - 3.17) > 0.02) throw Error("femish misses the benchmark");
  if (!has_peer) return;
  if (std::abs(own.number("uz") - peer.number("uz")) > 1e-3) throw Error("The answers differ");
  fmt::print("  FEniCSx  uz = {:.5f} in {:.3f} s, or {:.3f} s without starting up\n",
             peer.number("uz"), peer.seconds, peer_solve);
  fmt::print("  FEniCSx over femish, time: {:.1f}, or {:.1f} (target: 3 or more)\n",
             peer.seconds / own.seconds, peer_solve / own.seconds);
}

}  // namespace

int main() try {
  time_muscle();
  const bool has_peer = std::system("/usr/bin/python3 -c 'import dolfinx' 2>/dev/null") == 0;
  time_beam(20, 2, has_peer);
  time_beam(30, 3, has_peer);
  if (!has_peer) fmt::print("There is no peer: install the package python3-dolfinx for one\n");
  return EXIT_SUCCESS;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return EXIT_FAILURE;
}
