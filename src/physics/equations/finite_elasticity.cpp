// Finite elasticity. Its unknowns are the deformed coordinates and a pressure, whose space and
// term are in physics/finite_elasticity, and its material is one of physics/laws.

#include "physics/elastic/hooke.hpp"

namespace femish {

Equation finite_elasticity_equation() {
  return {.keyword = "fin[ite_elasticity]",
          .help = "large deformations",
          .place = 8,
          .unknown = Unknown::displacement,
          .course = Course::load_path,
          .properties = {&properties::density, &properties::body_force},
          .in_cm = cm::finite_elasticity};
}

}  // namespace femish
