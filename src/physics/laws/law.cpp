#include "physics/laws/law.hpp"

namespace femish::finite {

Jet first_invariant(const Strain& strain) { return 2 * (strain[0] + strain[1] + strain[2]) + 3; }

Jet second_invariant(const Strain& strain) {
  const auto& [ff, ss, nn, fs, fn, sn] = strain;
  return 4 * (ff + ss + nn + ff * (ss + nn) + ss * nn - square(fs) - square(fn) - square(sn)) + 3;
}

Jet third_invariant(const Strain& strain) {
  const auto& [ff, ss, nn, fs, fn, sn] = strain;
  const Jet f = ff + 0.5;
  const Jet s = ss + 0.5;
  const Jet n = nn + 0.5;
  return 8 * (f * (s * n - square(sn)) - s * square(fn) - n * square(fs) + 2 * fs * fn * sn);
}

}  // namespace femish::finite
