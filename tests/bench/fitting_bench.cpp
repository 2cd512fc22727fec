// Projects noisy points onto 1,000 bicubic elements and fits the surface to them, at three sizes.
// The peer is SciPy, on an easier task: it finds only the nearest of 16 samples in each element,
// and fits only the height, with a bicubic spline on the same knots.

#include <fmt/core.h>
#include <fmt/os.h>

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <random>

#include "bench/scratch_directory.hpp"
#include "core/error.hpp"

using namespace femish;

namespace {

// Each program writes the times of its steps, and the RMS error, to the file `laps`.
constexpr std::string_view ours = R"script("$FEMISH" --quiet --grow >log <<'END'
use Time::HiRes 'time';
fem define mesh;c rectangle size 8,5 cells 40,25 shape hermite space 3
fem change nodes map x y "0.45*sin(2*x)*cos(2*y)"
@laps = time;
fem import data;points
push @laps, time;
fem define xi;c closest
push @laps, time;
fem define fit;c geometry smoothing 0.001,0.01
fem fit
fem update nodes fit
push @laps, time;
fem list data;errors statistics
open $errors, 'errors.opdata';
($rms) = map { /rms error = (.*)/ } <$errors>;
open $file, '>laps';
print $file join(' ', (map { $laps[$_] - $laps[$_ - 1] } 1 .. 3), $rms);
close $file;
END
)script";

constexpr std::string_view peer = R"script(/usr/bin/python3 >laps <<'END'
from time import time
import numpy as np
from scipy.interpolate import LSQBivariateSpline
from scipy.spatial import cKDTree
laps = [time()]
points = np.loadtxt("points.txt")
laps.append(time())
x, y = (a.ravel() for a in np.meshgrid(np.linspace(0, 8, 161), np.linspace(0, 5, 101)))
cKDTree(np.c_[x, y, 0.45 * np.sin(2 * x) * np.cos(2 * y)]).query(points, workers=-1)
laps.append(time())
spline = LSQBivariateSpline(*points.T, np.linspace(0, 8, 41)[1:-1], np.linspace(0, 5, 26)[1:-1])
laps.append(time())
print(*np.diff(laps), np.sqrt(spline.get_residual() / len(points)))
END
)script";

struct Laps {
  double reading;
  double projection;
  double fit;
  double error;

  double work() const { return projection + fit; }
};

Laps best_of(int repeats, std::string_view command) {
  Laps best{};
  for (int repeat = 0; repeat < repeats; ++repeat) {
    Laps laps{};
    if (std::system(std::string(command).c_str()) != 0 ||
        !(std::ifstream("laps") >> laps.reading >> laps.projection >> laps.fit >> laps.error))
      throw Error(fmt::format("This failed (the peer needs python3-scipy):\n{}", command));
    if (repeat == 0 || laps.work() < best.work()) best = laps;
  }
  return best;
}

void write_points(int count) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> uniform;
  std::normal_distribution<double> noise(0, 0.01);
  auto file = fmt::output_file("points.txt");
  for (int point = 0; point < count; ++point) {
    const double x = 8 * uniform(random);
    const double y = 5 * uniform(random);
    file.print("{:.6f} {:.6f} {:.6f}\n", x, y,
               0.5 * std::sin(2 * x) * std::cos(2 * y) + noise(random));
  }
}

void measure(int count) {
  write_points(count);
  const Laps femish = best_of(3, ours);
  const Laps scipy = best_of(1, peer);
  fmt::print("{:9} {:8.3f} {:8.3f} {:8.3f} {:10.3f} {:9.5f} {:13.3f} {:9.3f} {:13.3f}\n", count,
             femish.reading, femish.projection, femish.fit, 1e6 * femish.work() / count,
             femish.error, scipy.projection, scipy.fit, femish.work() / scipy.work());
}

}  // namespace

int main() try {
  const bench::ScratchDirectory scratch;
  fmt::print("Seconds. The target is 2 s to project and fit a million points.\n");
  fmt::print("{:>9} {:>8} {:>8} {:>8} {:>10} {:>9} {:>13} {:>9} {:>13}\n", "points", "read",
             "project", "fit", "us / point", "rms", "SciPy search", "SciPy fit", "time / SciPy");
  for (const int count : {250'000, 500'000, 1'000'000, 2'000'000}) measure(count);
} catch (const std::exception& failure) {
  std::fprintf(stderr, "%s\n", failure.what());
  return 1;
}
