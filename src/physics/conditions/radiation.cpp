// k du/dn = E (ambient^4 - u^4), with E the emissivity times Stefan and Boltzmann's constant.

#include <cmath>

#include "fem/problem/face_law.hpp"

namespace femish {

FaceLaw radiation_condition() {
  return {.keyword = "rad[iation]",
          .values = "E",
          .help =
              "a flux of E (ambient^4 - u^4), in absolute temperatures; E is the emissivity times "
              "5.670374e-8 in SI units",
          .takes_ambient = true,
          .needs_absolute_values = true,
          .dependence = Dependence::nonlinear,
          .exchange = [](const FacePoint& point) {
            // With |u|^3 u for u^4, an iterate that strays below 0 is drawn back.
            const double emission = point.given[0];
            const double cube = std::abs(point.u * point.u * point.u);
            return Exchange{{emission * (std::pow(point.given[1], 4) - cube * point.u)},
                            4 * emission * cube};
          }};
}

}  // namespace femish
