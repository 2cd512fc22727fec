// Poisson's equation, -div(k grad u) = f, and Laplace's, where f = 0:
//
//     integral of grad v . k grad u  =  integral of f v  +  boundary integral of q v

#include "physics/scalar/scalar_form.hpp"

namespace femish {
namespace {

Form conduction_form(const Discretisation& on) { return {{scalar_term(on)}}; }

void require_no_source(const MaterialChange& change) {
  if (change.values[0].is_constant() && change.values[0]({}) == 0) return;
  throw Error("Laplace's equation has no source").to_fix("first: fem define equation;c poisson");
}

// It is not offered, but a script may say that it is 0.
const Property no_source{.keyword = "so[urce]", .is_load = true, .check = require_no_source};

}  // namespace

Equation laplace_equation() {
  return {.keyword = "la[place]",
          .help = "-div(k grad u) = 0",
          .place = 1,
          .properties = {&properties::conductivity, &no_source},
          .form = conduction_form,
          .derived = fluxes,
          .has_five_point = true,
          .in_cm = cm::laplace};
}

Equation poisson_equation() {
  return {.keyword = "po[isson]",
          .help = "-div(k grad u) = f",
          .place = 2,
          .properties = {&properties::conductivity, &properties::source},
          .form = conduction_form,
          .derived = fluxes,
          .has_five_point = true,
          .in_cm = cm::poisson};
}

}  // namespace femish
