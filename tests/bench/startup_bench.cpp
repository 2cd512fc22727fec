// From process start to the answer of a 10 x 10 Poisson problem, beside FreeFem++ if it is
// installed.

#include <fmt/core.h>
#include <sys/resource.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <vector>

#include "bench/scratch_directory.hpp"
#include "bench/timing.hpp"
#include "core/error.hpp"

using namespace femish;
using namespace femish::bench;

namespace {

constexpr int rounds = 41;

constexpr std::string_view femish_script = R"(fem define mesh;c rectangle size 1,1 cells 10,10
fem define equation;c poisson
fem define material;c source 1
fem define initial;c fix 0 nodes boundary
fem solve
fem list solution
)";

// The same nodes, but linear triangles.
constexpr std::string_view freefem_script = R"(mesh Th = square(10, 10);
fespace Vh(Th, P1);
Vh u, v;
solve poisson(u, v) = int2d(Th)(dx(u) * dx(v) + dy(u) * dy(v)) - int2d(Th)(v) + on(1, 2, 3, 4, u = 0);
cout << "max u = " << u[].max << endl;
)";

struct Contender {
  std::string_view name;
  std::string command;
  double answer;
  std::vector<double> times;

  double median() const { return times[times.size() / 2]; }
};

/// A shell command that gives `script` to `program` on its standard input.
std::string feeding(std::string_view program, std::string_view script) {
  return fmt::format("exec {} <<'END'\n{}END\n", program, script);
}

void run(const Contender& contender) {
  std::FILE* pipe = popen(contender.command.c_str(), "r");
  if (pipe == nullptr) throw Error("No shell could be started");
  std::string output;
  for (int c = 0; (c = std::fgetc(pipe)) != EOF;) output += static_cast<char>(c);
  constexpr std::string_view label = "max u =";
  const std::size_t place = output.find(label);
  if (pclose(pipe) != 0 || place == std::string::npos ||
      !(std::abs(std::stod(output.substr(place + label.size())) - contender.answer) < 1e-7)) {
    throw Error(fmt::format("{} gave a wrong answer:\n{}", contender.name, output));
  }
}

double largest_child_megabytes() {
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

}  // namespace

int main() try {
  current_path(build_directory());
  std::vector<Contender> contenders{
      {"femish", feeding("./femish --quiet", femish_script), 0.07425983562},
      {"femish -parameters large", feeding("./femish --quiet -parameters large", femish_script),
       0.07425983562}};
  for (const Contender& contender : contenders) run(contender);
  const double megabytes = largest_child_megabytes();
  const bool has_peer = std::system("command -v FreeFem++-nw >/dev/null") == 0;
  if (has_peer) {
    contenders.push_back(
        {"FreeFem++", feeding("FreeFem++-nw -v 0 /dev/stdin", freefem_script), 0.0730984});
  }

  for (int round = 0; round < rounds; ++round) {
    for (Contender& contender : contenders) {
      contender.times.push_back(seconds([&] { run(contender); }));
    }
  }
  fmt::print("{:<28}{:>10}{:>12}\n", fmt::format("{} rounds", rounds), "best/ms", "median/ms");
  for (Contender& contender : contenders) {
    std::sort(contender.times.begin(), contender.times.end());
    fmt::print("{:<28}{:>10.1f}{:>12.1f}\n", contender.name, 1e3 * contender.times.front(),
               1e3 * contender.median());
  }
  const double own = contenders[0].median();
  fmt::print("femish takes {:.1f} ms (target: about 30 or less)\n", 1e3 * own);
  fmt::print("Reading the large preset adds {:.1f} ms; at most {:.0f} MB are resident\n",
             1e3 * (contenders[1].median() - own), megabytes);
  if (has_peer) {
    fmt::print("femish over FreeFem++, time: {:.2f}\n", own / contenders.back().median());
  } else {
    fmt::print("There is no peer: install the package freefem++ for one\n");
  }
  return EXIT_SUCCESS;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return EXIT_FAILURE;
}
