// Advection-diffusion, c (du/dt + w . grad u) - div(k grad u) = f + g u, with no upwinding:
//
//     integral of c v du/dt + (c v w . grad u + grad v . k grad u - g u v)
//         =  integral of f v  +  boundary integral of q v

#include "physics/scalar_form.hpp"
#include "physics/weak_form.hpp"

namespace femish {
namespace {

// Where it is 0 the equation is steady, which is sound if there is conduction.
double capacity(const Material& material, const FormPoint& point) {
  return point(material.capacity) == 0 ? 0 : point.positive(material.capacity, "capacity");
}

ScalarTerms terms(const Material& material, FormPoint& point) {
  const int axis_count = point.mesh().basis_of(point.element()).dimension == 1 ? 1 : 3;
  Point velocity{};
  double reaction = -point(material.growth);
  for (int i = 0; i < 3; ++i) {
    if (i < axis_count) reaction += point(material.decay, i);
    const double speed = point(material.velocity, i);
    if (!material.is_velocity_along_axes) {
      velocity[i] = speed;
    } else if (speed != 0) {
      velocity = velocity + speed * point.axes()[i];
    }
  }
  return {capacity(material, point) * velocity, reaction, point(material.source)};
}

}  // namespace

WeakForm diffusion_form(const Mesh& mesh, const Problem& problem, double time) {
  return {scalar_kernel(mesh, problem, time, terms), mass_kernel(mesh, problem, time, capacity)};
}

}  // namespace femish
