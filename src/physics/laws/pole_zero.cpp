#include <algorithm>

#include "physics/laws/law.hpp"

namespace femish::finite {
namespace {

// One term of the energy, k e^2 / (a - e)^b.
struct Term {
  double k;
  double a;
  double b;

  // Its derivative, which goes on along its tangent below 0 and beyond nine tenths of the pole.
  Jet stress(const Jet& strain) const {
    const Jet e = Jet::variable(std::max(0.0, std::min(strain.value, 0.9 * a)), 0);
    const Jet energy = k * square(e) * pow(a - e, -b);
    return energy.hessian(0, 0) * (strain - e.value) + energy.gradient[0];
  }
};

Term term_at(Constants c, std::size_t place) {
  return {c[3 * place], c[3 * place + 1], c[3 * place + 2]};
}

// `shears` are those of fs, fn, sn, sf, nf and ns.
Symmetric<Jet> stress(const Strain& strain, Constants c, const std::array<Term, 6>& shears) {
  Symmetric<Jet> result;
  for (int i = 0; i < 3; ++i) {
    result[i] = term_at(c, i).stress(strain[i]);
    const double sign = strain[3 + i].value < 0 ? -1 : 1;
    const Jet size = sign * strain[3 + i];
    result[3 + i] = sign / 2 * (shears[i].stress(size) + shears[3 + i].stress(size));
  }
  return result;
}

// Each shear takes its pole from the axis of its first direction.
Symmetric<Jet> stress_from_axes(const Strain& strain, Constants c) {
  const auto shear = [&](int axis) {
    const double pole = term_at(c, axis).a;
    return Term{1, 2 * pole / std::sqrt(1 + 2 * pole), 2};
  };
  return stress(strain, c, {shear(0), shear(0), shear(1), shear(1), shear(2), shear(2)});
}

Symmetric<Jet> stress_with_shears(const Strain& strain, Constants c) {
  return stress(
      strain, c,
      {term_at(c, 3), term_at(c, 4), term_at(c, 5), term_at(c, 6), term_at(c, 7), term_at(c, 8)});
}

}  // namespace

Law pole_zero_law() {
  return {.name = "pole_zero",
          .parameters = {"kf", "af", "bf", "ks", "as", "bs", "kn", "an", "bn"},
          .sample = {0.3, 0.4, 1.5, 0.2, 0.25, 2, 0.1, 0.9, 0.7},
          .stress = stress_from_axes,
          .symmetry = Symmetry::orthotropic};
}

Law pole_zero_law_with_shears() {
  Law law = pole_zero_law();
  for (const char* pair : {"fs", "fn", "sn", "sf", "nf", "ns"}) {
    for (const char* constant : {"k", "a", "b"})
      law.parameters.push_back(constant + std::string(pair));
  }
  law.stress = stress_with_shears;
  return law;
}

}  // namespace femish::finite
