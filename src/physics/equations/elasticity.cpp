// Linear elasticity, -div sigma = b with sigma = D (eps(u) - alpha T I):
//
//     integral of eps(v) : D eps(u)
//         =  integral of (v . b + eps(v) : D alpha T I)  +  boundary integral of v . t
//
// A free vibration has K u = omega^2 M u, where M is the integral of rho v . u.

#include "physics/hooke.hpp"
#include "physics/scalar_form.hpp"
#include "physics/weak_form.hpp"

namespace femish {
namespace {

ElementKernel stiffness_kernel(const Mesh& mesh, const Problem& problem, double time) {
  return [&problem, material = problem.materials[0], integrate = Integration(mesh, problem, time),
          strains = std::vector<Voigt>()](Index element, std::span<double> matrix,
                                          std::span<double> load) mutable {
    const std::size_t width = problem.component_count;
    integrate(element, [&](FormPoint& point) {
      if (point.mapped().measure() == 0) return;
      const double volume =
          point.mapped().measure() * point.positive(material.thickness, "thickness");
      const Hooke hooke(problem, material, point);
      const Voigt thermal_stress = hooke.stress({});
      unit_strains(point, problem.component_count, strains);

      Point body_force{};
      for (std::size_t i = 0; i < width; ++i)
        body_force[i] = point(material.body_force, static_cast<int>(i));
      for (std::size_t j = 0; j < load.size(); ++j) {
        load[j] += volume * (point.shapes()[j / width] * body_force[j % width] -
                             dot(strains[j], thermal_stress));
        const Voigt stress = hooke.times(strains[j]);
        for (std::size_t i = 0; i < load.size() && !matrix.empty(); ++i)
          matrix[i * load.size() + j] += volume * dot(strains[i], stress);
      }
    });
  };
}

double mass_density(const Material& material, const FormPoint& point) {
  return point.positive(material.density, "density") * point(material.thickness);
}

}  // namespace

WeakForm elasticity_form(const Mesh& mesh, const Problem& problem, double time) {
  return {stiffness_kernel(mesh, problem, time), mass_kernel(mesh, problem, time, mass_density)};
}

}  // namespace femish
