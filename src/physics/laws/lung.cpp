#include "physics/laws/law.hpp"

namespace femish::finite {
namespace {

// W = c / 2 exp(a J1^2 + b J2) - q J1, where J1 and J2 are the invariants of E, and q is the
// pressure of the air.
Jet lung_energy(const Strain& strain, Constants c) {
  const Jet first = 0.5 * (first_invariant(strain) - 3);
  const Jet second = 0.25 * (second_invariant(strain) - 3) - first;
  return c[0] / 2 * exp(c[1] * square(first) + c[2] * second) - c[3] * first;
}

}  // namespace

Law lung_law() {
  return {.name = "lung",
          .parameters = {"c", "a", "b"},
          .sample = {2.5, 0.433, -0.611, 0.2},
          .energy = lung_energy,
          .is_compressible = true,
          .takes_field = true};
}

}  // namespace femish::finite
