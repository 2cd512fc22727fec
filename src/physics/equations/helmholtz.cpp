// Helmholtz's equation, -div(k grad u) - s^2 u = f, and Yukawa's, which has + s^2 u:
//
//     integral of (grad v . k grad u -+ s^2 u v)  =  integral of f v  +  boundary integral of q v

#include "physics/scalar_form.hpp"
#include "physics/weak_form.hpp"

namespace femish {
namespace {

template <int Sign>
ScalarTerms terms(const Material& material, FormPoint& point) {
  const double wave_number = point(material.wave_number);
  return {.reaction = Sign * wave_number * wave_number, .source = point(material.source)};
}

}  // namespace

WeakForm helmholtz_form(const Mesh& mesh, const Problem& problem, double time) {
  return {scalar_kernel(mesh, problem, time, terms<-1>)};
}

WeakForm yukawa_form(const Mesh& mesh, const Problem& problem, double time) {
  return {scalar_kernel(mesh, problem, time, terms<1>)};
}

}  // namespace femish
