#include "physics/laws/law.hpp"

namespace femish::finite {
namespace {

// W = a (exp(b (I1 - 3)) - 1)
Jet exponential_energy(const Strain& strain, Constants c) {
  return c[0] * (exp(c[1] * (first_invariant(strain) - 3)) - 1);
}

}  // namespace

Law exponential_law() {
  return {.name = "exponential",
          .parameters = {"a", "b"},
          .sample = {2, 0.7},
          .energy = exponential_energy,
          .starts_balanced = true};
}

}  // namespace femish::finite
