#include "physics/laws/law.hpp"

namespace femish::finite {
namespace {

// W = C / 2 (exp Q - 1), where Q = 2 t tr E + the sum over a and b of b_ab E_ab^2. The half is in
// cm's stresses, though not in its menu.
Jet guccione_energy(const Strain& strain, double scale, double trace,
                    const Symmetric<double>& weights) {
  Jet exponent = 2 * trace * (strain[0] + strain[1] + strain[2]);
  for (int i = 0; i < 6; ++i)
    exponent = exponent + (i < 3 ? 1 : 2) * weights[i] * square(strain[i]);
  return scale / 2 * (exp(exponent) - 1);
}

}  // namespace

Law guccione_law() {
  return {.name = "guccione",
          .parameters = {"C", "bf", "bt", "bfs"},
          .sample = {2, 8, 2, 4},
          .energy =
              [](const Strain& strain, Constants c) {
                return guccione_energy(strain, c[0], 0, {c[1], c[2], c[2], c[3], c[3], c[2]});
              },
          .symmetry = Symmetry::transversely_isotropic};
}

Law guccione_law_with_trace() {
  return {.name = "guccione",
          .parameters = {"C", "t", "bf", "bt", "bfs"},
          .energy =
              [](const Strain& strain, Constants c) {
                return guccione_energy(strain, c[0], c[1], {c[2], c[3], c[3], c[4], c[4], c[3]});
              },
          .symmetry = Symmetry::transversely_isotropic};
}

Law orthotropic_law() {
  return {.name = "orthotropic",
          .parameters = {"C", "bff", "bss", "bnn", "bfs", "bfn", "bsn"},
          .sample = {2, 8, 2, 3, 4, 5, 6},
          .energy =
              [](const Strain& strain, Constants c) {
                return guccione_energy(strain, c[0], 0, {c[1], c[2], c[3], c[4], c[5], c[6]});
              },
          .symmetry = Symmetry::orthotropic};
}

}  // namespace femish::finite
