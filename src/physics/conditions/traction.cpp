// sigma n = t, with n the outward normal; and a pressure, for which t = -p n.

#include "fem/problem/face_law.hpp"

namespace femish {

FaceLaw traction_condition() {
  return {.keyword = "tra[ction]",
          .values = "X,Y[,Z]",
          .help = "force for each unit of area",
          .acts_on = Unknown::displacement,
          .is_vector = true,
          .exchange = [](const FacePoint& point) { return Exchange{point.given}; }};
}

FaceLaw pressure_condition() {
  return {
      .keyword = "pre[ssure]",
      .values = "VALUE",
      .help = "a traction along the normal, positive if it pushes",
      .acts_on = Unknown::displacement,
      .follows_surface = true,
      .exchange = [](const FacePoint& point) { return Exchange{-point.given[0] * point.normal}; }};
}

}  // namespace femish
