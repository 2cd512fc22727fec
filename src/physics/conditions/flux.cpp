// k du/dn = q, with n the outward normal, so that a positive flux flows in.

#include "fem/problem/face_law.hpp"

namespace femish {

FaceLaw flux_condition() {
  return {.keyword = "fl[ux]",
          .values = "VALUE",
          .help = "k du/dn, positive into the domain; loads on one face add up",
          .exchange = [](const FacePoint& point) { return Exchange{point.given}; }};
}

}  // namespace femish
