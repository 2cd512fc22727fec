// femish beside FEniCSx, CalculiX and FreeFem++, where they are installed, on two cores.
//
//     peers_bench [WORKLOAD[:SIZE]]... [--rounds N] [--alone] [--slow-peers]
//
// The programs take turns, and each figure is the median of the rounds. It fails if the answers
// differ by more than 1e-6.

#include <fmt/core.h>
#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>

#include "bench/figures.hpp"
#include "bench/peers/workloads.hpp"
#include "bench/scratch_directory.hpp"
#include "core/error.hpp"

using namespace femish;
using namespace femish::bench;
namespace fs = std::filesystem;

namespace {

struct Options {
  std::vector<Workload> workloads;
  int rounds = 3;
  bool is_alone = false;
  bool has_slow_peers = false;
};

struct Contender {
  std::string name;
  std::string command;
  double tolerance = 1e-6;  ///< on its answer, beside femish's
  std::vector<Figures> runs;

  double median(const std::string& figure) const { return median_of(runs, figure); }
};

bool succeeds(const std::string& command) {
  return std::system(fmt::format("({}) >/dev/null 2>&1", command).c_str()) == 0;
}

/// Gives femish's figures the names that the peers use.
Figures as_peer(Figures figures, const Workload& workload) {
  figures["value"] = figures.at(workload.is_solid() ? "min uz" : "max u");
  for (const std::string phase : {"pattern", "assembly", "multigrid set-up", "iteration"})
    figures["solve seconds"] += figures[phase + " seconds"];
  figures["solve seconds"] += figures["factorisation seconds"];
  return figures;
}

// mpirun refuses root. Open MPI is kept to shared memory and the loopback interface.
std::string on_two_ranks(const std::string& arguments) {
  return fmt::format(
      "HOME=\"$PWD\" XDG_CACHE_HOME=\"$PWD\" OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 "
      "OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_osc=sm,pt2pt OMPI_MCA_plm=isolated "
      "OMPI_MCA_oob_tcp_if_include=lo {} mpirun -n 2 /usr/bin/python3 fenicsx.py {}",
      geteuid() == 0 ? "setpriv --reuid=nobody --regid=nogroup --clear-groups" : "", arguments);
}

std::vector<Contender> peers_for(const Workload& workload, const Options& options) {
  std::vector<Contender> peers;
  if (options.is_alone) return peers;
  const std::string problem = fmt::format("{} {}", workload.name, workload.size);
  if (succeeds(
          "/usr/bin/python3 -c 'import importlib.util as u; exit(not u.find_spec(\"dolfinx\"))'")) {
    const std::string own = workload.name == "T3" ? "T3 " + workload.mesh_file() : problem;
    // A first run fills its cache of compiled forms.
    run(on_two_ranks((workload.name == "T3" ? own : workload.name + " 4") + " jacobi"));
    for (const std::string& name : workload.preconditioners)
      peers.push_back({"FEniCSx " + name, on_two_ranks(fmt::format("{} {}", own, name))});
  } else {
    fmt::print("There is no FEniCSx: install the package python3-dolfinx\n");
  }
  if (!options.has_slow_peers) return peers;
  if (workload.is_solid() && succeeds("command -v ccx")) {
    peers.push_back({"CalculiX", "OMP_NUM_THREADS=2 /usr/bin/python3 calculix.py " + problem});
  }
  if ((workload.name == "P2" || workload.name == "P3") &&
      succeeds("command -v FreeFem++-nw && dpkg -L libfreefem++")) {
    // Its elements differ, so its answer does too, by a multiple of h^2.
    peers.push_back(
        {"FreeFem++",
         "FF_LOADPATH=\"$(dirname \"$(dpkg -L libfreefem++ | grep freefem++/msh3.so)\")\" "
         "FreeFem++-nw -v 0 freefem.edp " +
             problem,
         10.0 / workload.size / workload.size});
  }
  return peers;
}

void report(const Workload& workload, const std::vector<Contender>& contenders) {
  const Contender& own = contenders.front();
  fmt::print("\n{:<20}{:>9}{:>9}{:>8}{:>7}{:>10}{:>18}\n",
             fmt::format("{}, {} dofs", workload.name, own.median("dofs")), "whole/s", "solve/s",
             "MiB", "steps", "residual", "value");
  std::map<std::string, double> best;
  for (const Contender& one : contenders) {
    fmt::print("{:<20}{:>9.2f}{:>9.2f}{:>8.0f}{:>7.0f}{:>10.1e}{:>18.9e}\n", one.name,
               one.median("process seconds"), one.median("solve seconds"),
               one.median("total peak MiB"), one.median("iterations"), one.median("residual"),
               one.median("value"));
    if (one.median("dofs") != own.median("dofs") ||
        !(std::abs(one.median("value") / own.median("value") - 1) <= one.tolerance)) {
      throw Error(fmt::format("{} and femish disagree on {}", one.name, workload.name));
    }
    if (&one == &own) continue;
    for (const std::string figure : {"process seconds", "solve seconds", "total peak MiB"}) {
      if (!one.name.starts_with("FEniCSx")) break;
      double& least = best.try_emplace(figure, INFINITY).first->second;
      least = std::min(least, one.median(figure) / own.median(figure));
    }
  }
  if (best.empty()) return;
  fmt::print("{:<20}{:>8.1f}x{:>8.1f}x{:>7.1f}x\n", "best FEniCSx/femish", best["process seconds"],
             best["solve seconds"], best["total peak MiB"]);
}

void compare(const Workload& workload, const Options& options, const fs::path& femish) {
  if (workload.name == "T3") {
    run(fmt::format("gmsh -3 -setnumber cells {} cube.geo -o {}", workload.size,
                    workload.mesh_file()));
  }
  std::ofstream("job.com") << femish_script(workload);
  std::vector<Contender> contenders = peers_for(workload, options);
  contenders.insert(contenders.begin(),
                    {"femish", fmt::format("'{}' job.com --quiet --threads 2", femish.string())});
  for (int round = 0; round < options.rounds; ++round) {
    for (Contender& contender : contenders) {
      const Figures figures = run(contender.command);
      contender.runs.push_back(contender.name == "femish" ? as_peer(figures, workload) : figures);
    }
  }
  report(workload, contenders);
  std::fflush(stdout);
}

Options options_from(const std::vector<std::string>& words) {
  const std::vector<Workload> known = all_workloads();
  Options options;
  for (auto word = words.begin(); word != words.end(); ++word) {
    const std::size_t colon = word->find(':');
    const auto named = std::ranges::find(known, word->substr(0, colon), &Workload::name);
    if (named != known.end()) {
      Workload& workload = options.workloads.emplace_back(*named);
      if (colon != std::string::npos) workload.size = std::stoi(word->substr(colon + 1));
    } else if (*word == "--rounds" && word + 1 != words.end()) {
      options.rounds = std::max(1, std::stoi(*++word));
    } else if (*word == "--alone" || *word == "--slow-peers") {
      (*word == "--alone" ? options.is_alone : options.has_slow_peers) = true;
    } else {
      throw Error("Usage: peers_bench [WORKLOAD[:SIZE]]... [--rounds N] [--alone] [--slow-peers]");
    }
  }
  if (options.workloads.empty()) options.workloads = known;
  return options;
}

}  // namespace

int main(int count, char** words) try {
  const Options options = options_from({words + 1, words + count});
  const fs::path femish = build_directory() / "femish";
  const ScratchDirectory scratch;
  fs::copy(fs::path(FEMISH_SOURCE_DIR) / "tests/bench/peers", ".");
  if (geteuid() == 0 && !succeeds("chown nobody .")) throw Error("There is no user called nobody");
  for (const Workload& workload : options.workloads) compare(workload, options, femish);
  return EXIT_SUCCESS;
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return EXIT_FAILURE;
}
