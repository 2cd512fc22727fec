// Poisson's equation, -div(k grad u) = f, and Laplace's, where f = 0:
//
//     integral of grad v . k grad u  =  integral of f v  +  boundary integral of q v

#include "physics/equations/five_point.hpp"
#include "physics/scalar_form.hpp"
#include "physics/weak_form.hpp"

namespace femish {

WeakForm poisson_form(const Mesh& mesh, const Problem& problem, double time) {
  if (problem.five_point) return {five_point_kernel(mesh, problem, time)};
  return {scalar_kernel(mesh, problem, time, [](const Material& material, FormPoint& point) {
    return ScalarTerms{.source = point(material.source)};
  })};
}

}  // namespace femish
