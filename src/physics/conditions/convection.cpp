// k du/dn = h (ambient - u)

#include "fem/problem/face_law.hpp"

namespace femish {

FaceLaw convection_condition() {
  return {.keyword = "con[vection]",
          .values = "H",
          .help = "a flux of H (ambient - u)",
          .takes_ambient = true,
          .dependence = Dependence::linear,
          .exchange = [](const FacePoint& point) {
            const double film = point.given[0];
            return Exchange{{film * (point.given[1] - point.u)}, film};
          }};
}

}  // namespace femish
