// One step of diffusion beside the Poisson solve on the same 60^3 cube, as whole processes.

#include <cstdio>
#include <cstdlib>

#include "bench/figures.hpp"
#include "bench/scratch_directory.hpp"

using namespace femish::bench;

namespace {

constexpr int rounds = 9;

Figures solve(std::string_view equation, std::string_view options) {
  std::ofstream("job.com") << fmt::format(R"(set capacity grow
fem define mesh;c box size 1,1,1 cells 60,60,60
fem define equation;c {}
fem define material;c source 1
fem define initial;c fix 0 nodes boundary
fem solve {}
)",
                                          equation, options);
  return run("\"$FEMISH\" job.com --quiet --threads 2");
}

}  // namespace

int main() try {
  const ScratchDirectory scratch;
  std::vector<Figures> steady;
  std::vector<Figures> stepped;
  for (int round = 0; round < rounds; ++round) {
    steady.push_back(solve("poisson", ""));
    stepped.push_back(solve("diffusion", "to 0.01 delta_t 0.01"));
  }
  fmt::print("{:<18}{:>10}{:>12}{:>8}\n", "median", "Poisson", "diffusion", "ratio");
  for (const std::string figure : {"process seconds", "total peak MiB"}) {
    const double once = median_of(steady, figure);
    const double step = median_of(stepped, figure);
    fmt::print("{:<18}{:>10.3g}{:>12.3g}{:>8.2f}\n", figure, once, step, step / once);
  }
  return EXIT_SUCCESS;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return EXIT_FAILURE;
}
