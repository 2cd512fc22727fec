#pragma once

#include <fmt/core.h>

#include <string>
#include <vector>

// The problems that docs/performance.md defines, and femish's script for each.

namespace femish::bench {

struct Workload {
  std::string name;
  int size;                                  ///< cells across
  std::vector<std::string> preconditioners;  ///< those with which FEniCSx does best

  bool is_solid() const { return name.starts_with("E3"); }
  std::string mesh_file() const { return fmt::format("cube{}.msh", size); }
};

inline std::vector<Workload> all_workloads() {
  return {{"P2", 1000, {"hypre"}},
          {"P2d", 1000, {"hypre"}},
          {"P3", 100, {"jacobi", "hypre"}},
          {"P3d", 100, {"jacobi", "hypre"}},
          {"E3", 20, {"gamg"}},
          {"E3d", 20, {"gamg"}},
          {"J3", 100, {"jacobi", "hypre"}},
          {"T3", 92, {"jacobi", "hypre"}}};
}

inline std::string mesh_commands(const Workload& workload) {
  if (workload.name == "T3") return fmt::format("fem import mesh;{}\n", workload.mesh_file());
  const bool is_plane = workload.name.starts_with("P2");
  const int length = workload.is_solid() ? 10 : 1;
  std::string text =
      is_plane ? fmt::format("fem define mesh;c rectangle size 1,1 cells {0},{0}\n", workload.size)
               : fmt::format("fem define mesh;c box size {0},1,1 cells {1},{2},{2}\n", length,
                             length * workload.size, workload.size);
  if (!workload.name.ends_with('d')) return text;
  text += "fem change nodes map";
  for (const char axis : std::string_view(is_plane ? "xy" : "xyz")) {
    text += fmt::format(" \"{} + 0.05*sin(2*pi*x)*sin(2*pi*y){}\"", axis,
                        is_plane ? "" : "*sin(2*pi*z)");
  }
  return text + "\n";
}

inline std::string femish_script(const Workload& workload) {
  std::string text = "set capacity grow\n" + mesh_commands(workload);
  if (workload.is_solid()) {
    text +=
        "fem define equation;c elasticity\n"
        "fem define material;c young 1000 poisson_ratio 0.3 body_force 0,0,-0.001\n"
        "fem define initial;c fix 0 nodes xmin\n";
  } else {
    text +=
        "fem define equation;c poisson\n"
        "fem define material;c source 1\n"
        "fem define initial;c fix 0 nodes boundary\n";
  }
  if (workload.name == "J3") {
    text +=
        "fem define material;c conductivity "
        "\"max(abs(x-0.5), abs(y-0.5), abs(z-0.5)) < 0.25 ? 1e6 : 1\"\n";
  }
  return text + "fem solve\nfem list solution\nfem list timing\n";
}

}  // namespace femish::bench
