// Helmholtz's equation, -div(k grad u) - s^2 u = f, and Yukawa's, which has + s^2 u:
//
//     integral of (grad v . k grad u -+ s^2 u v)  =  integral of f v  +  boundary integral of q v

#include "physics/scalar/scalar_form.hpp"

namespace femish {
namespace {

template <int Sign>
Form wave_form(const Discretisation& on) {
  Term term = scalar_term(on, [](const LocalMaterial& at) {
    const double wave_number = at(properties::wave_number);
    return LowerOrder{.reaction = Sign * wave_number * wave_number};
  });
  term.is_definite = Sign > 0;
  term.anchors = !is_zero(on.problem.materials[0][properties::wave_number]);
  return {{term}};
}

}  // namespace

Equation helmholtz_equation() {
  return {.keyword = "hel[mholtz]",
          .help = "-div(k grad u) - s^2 u = f",
          .place = 3,
          .properties = {&properties::conductivity, &properties::source, &properties::wave_number},
          .form = wave_form<-1>,
          .derived = fluxes,
          .in_cm = cm::helmholtz};
}

Equation yukawa_equation() {
  return {.keyword = "yu[kawa]",
          .help = "-div(k grad u) + s^2 u = f",
          .place = 4,
          .properties = {&properties::conductivity, &properties::source, &properties::wave_number},
          .form = wave_form<1>,
          .derived = fluxes,
          .in_cm = cm::yukawa};
}

}  // namespace femish
