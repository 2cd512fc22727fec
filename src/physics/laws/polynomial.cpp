#include <fmt/core.h>

#include "physics/laws/law.hpp"

namespace femish::finite {
namespace {

// The sum of term(k) x^k for k up to `power`, by Horner's rule.
template <class Term>
Jet series(const Jet& x, int power, Term term) {
  Jet sum = term(power);
  for (int k = power - 1; k >= 0; --k) sum = sum * x + term(k);
  return sum;
}

}  // namespace

// W = sum of c_ijk (I1 - 3)^i (I2 - 3)^j (I3 - 1)^k, with i running fastest.
Law polynomial_law(const std::array<int, 3>& powers) {
  Law law{.name = "polynomial", .is_compressible = powers[2] > 0, .starts_balanced = true};
  for (int k = 0; k <= powers[2]; ++k) {
    for (int j = 0; j <= powers[1]; ++j) {
      for (int i = 0; i <= powers[0]; ++i) {
        law.parameters.push_back(fmt::format("(I1-3)^{}*(I2-3)^{}", i, j) +
                                 (law.is_compressible ? fmt::format("*(I3-1)^{}", k) : ""));
      }
    }
  }
  law.energy = [powers](const Strain& strain, Constants c) {
    const Jet first = first_invariant(strain) - 3;
    const Jet second = second_invariant(strain) - 3;
    return series(powers[2] > 0 ? third_invariant(strain) - 1 : Jet{}, powers[2], [&](int k) {
      return series(second, powers[1], [&](int j) {
        const int row = (k * (powers[1] + 1) + j) * (powers[0] + 1);
        return series(first, powers[0], [&](int i) { return Jet{c[row + i]}; });
      });
    });
  };
  return law;
}

Law neo_hookean_law() {
  return {.name = "neo_hookean",
          .parameters = {"c10"},
          .sample = {1.5},
          .energy = [](const Strain& strain,
                       Constants c) { return c[0] * (first_invariant(strain) - 3); },
          .starts_balanced = true};
}

Law mooney_rivlin_law() {
  const auto energy = [](const Strain& strain, Constants c) {
    return c[0] * (first_invariant(strain) - 3) + c[1] * (second_invariant(strain) - 3);
  };
  return {.name = "mooney_rivlin",
          .parameters = {"c10", "c01"},
          .sample = {1.5, 0.4},
          .energy = energy,
          .first_constant_scales = false,
          .starts_balanced = true};
}

}  // namespace femish::finite
