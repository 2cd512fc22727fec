#include "physics/laws/law.hpp"

namespace femish::finite {
namespace {

// W = mu alpha / 2 (I1 - 3 + beta (I3^(-1 / beta) - 1))
//   + mu (1 - alpha) / 2 (I2 / I3 - 3 + beta (I3^(1 / beta) - 1)),   beta = (1 - 2 nu) / nu
Jet blatz_ko_energy(const Strain& strain, Constants c) {
  const double mu = c[0];
  const double alpha = c[1];
  const double exponent = c[2] / (1 - 2 * c[2]);
  const Jet third = third_invariant(strain);

  // beta (I3^(sign / beta) - 1), which tends to sign log I3 as nu tends to 0.
  const auto volume_term = [&](double sign) {
    const double x = third.value;
    const double n = sign * exponent;
    const double slope = sign * std::pow(x, n - 1);
    return composed(third, n == 0 ? sign * std::log(x) : std::expm1(n * std::log(x)) / exponent,
                    slope, (n - 1) * slope / x);
  };
  return mu * alpha / 2 * (first_invariant(strain) - 3 + volume_term(-1)) +
         mu * (1 - alpha) / 2 * (second_invariant(strain) / third - 3 + volume_term(1));
}

}  // namespace

Law blatz_ko_law() {
  return {.name = "blatz_ko",
          .parameters = {"mu", "alpha", "nu"},
          .sample = {2, 0.6, 0.3},
          .energy = blatz_ko_energy,
          .is_compressible = true};
}

}  // namespace femish::finite
