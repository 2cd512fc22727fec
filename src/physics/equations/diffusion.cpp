// Advection-diffusion, c (du/dt + w . grad u) - div(k grad u) = f + g u, with no upwinding:
//
//     integral of c v du/dt + (c v w . grad u + grad v . k grad u - g u v)
//         =  integral of f v  +  boundary integral of q v

#include "fem/assembly/mass_term.hpp"
#include "physics/scalar/scalar_form.hpp"

namespace femish {
namespace {

using properties::capacity;
using properties::decay;
using properties::growth;
using properties::velocity;

LowerOrder transport(const LocalMaterial& at) {
  const int axis_count = at.point.mesh().basis_of(at.point.element()).dimension == 1 ? 1 : 3;
  Point flow{};
  double reaction = -at(growth);
  for (int i = 0; i < 3; ++i) {
    if (i < axis_count) reaction += at(decay, i);
    const double speed = at(velocity, i);
    if (!at.material.has_vectors_along_axes) {
      flow[i] = speed;
    } else if (speed != 0) {
      flow = flow + speed * at.point.axes()[i];
    }
  }
  return {at(capacity) * flow, reaction};
}

// Where the capacity is 0 the equation is steady, which is sound if there is conduction.
Form diffusion_form(const Discretisation& on) {
  const bool only_conducts = std::ranges::all_of(on.problem.materials, [](const Material& each) {
    return is_zero(each[velocity]) && is_zero(each[growth]) && is_zero(each[decay]);
  });
  return {{scalar_term(on, only_conducts ? nullptr : transport)},
          {mass_term(on, capacity, /*may_vanish=*/true)}};
}

}  // namespace

Equation diffusion_equation() {
  return {.keyword = "dif[fusion]",
          .help = "transient advection-diffusion",
          .place = 5,
          .course = Course::transient,
          .properties = {&properties::conductivity, &properties::source, &capacity, &velocity,
                         &growth, &decay},
          .form = diffusion_form,
          .derived = fluxes,
          .in_cm = cm::advection_diffusion};
}

}  // namespace femish
