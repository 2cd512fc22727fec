// Linear elasticity, -div sigma = b with sigma = D (eps(u) - alpha T I):
//
//     integral of eps(v) : D eps(u)
//         =  integral of (v . b + eps(v) : D alpha T I)  +  boundary integral of v . t
//
// A free vibration has K u = omega^2 M u, where M is the integral of rho v . u.

#include "fem/assembly/mass_term.hpp"
#include "physics/elastic/hooke.hpp"
#include "physics/elastic/isotropic_batch.hpp"

namespace femish {
namespace {

Kernel stiffness_kernel(const Discretisation& on) {
  return [&problem = on.problem, material = on.problem.materials[0],
          integrate = Integration(on.mesh, on.problem, on.time),
          strains = std::vector<Voigt>()](LocalEquations& local) mutable {
    const std::size_t width = problem.component_count;
    integrate(local.element, [&](FormPoint& point) {
      if (point.mapped().measure() == 0) return;
      const double volume =
          point.mapped().measure() * point.positive(material, properties::thickness);
      const Hooke hooke(problem, material, point);
      const Voigt thermal_stress = hooke.stress({});
      unit_strains(point, problem.component_count, strains);
      Point body_force{};
      for (std::size_t i = 0; i < width; ++i)
        body_force[i] = point(material[properties::body_force], static_cast<int>(i));

      for (std::size_t j = 0; j < local.size(); ++j) {
        local.load[j] += volume * (point.shapes()[j / width] * body_force[j % width] -
                                   dot(strains[j], thermal_stress));
        const Voigt stress = hooke.times(strains[j]);
        for (std::size_t i = 0; i < local.size() && !local.matrix.empty(); ++i)
          local.at(i, j) += volume * dot(strains[i], stress);
      }
    });
  };
}

Form elastic_form(const Discretisation& on) {
  const Term stiffness{.kernel = stiffness_kernel(on),
                       .batched = batched_isotropic_kernel(on),
                       .mesh = &on.mesh,
                       .is_definite = on.problem.materials[0].symmetry != Symmetry::transverse_2};
  return {{stiffness}, {mass_term(on, properties::density)}};
}

std::vector<Derived> stress_and_strain(const Discretisation& on) {
  const auto tensor = [&problem = on.problem](const std::string& name, Voigt ElasticState::*part) {
    return Derived{name, tensor_names(name + "_"),
                   [&problem, part](FormPoint& point, std::span<const double> local, double* to) {
                     std::ranges::copy(elastic_state(problem, point, local).*part, to);
                   }};
  };
  return {tensor("stress", &ElasticState::stress), tensor("strain", &ElasticState::strain)};
}

}  // namespace

Equation elasticity_equation() {
  using namespace properties;
  return {.keyword = "ela[sticity]",
          .help = "linear elasticity",
          .place = 6,
          .unknown = Unknown::displacement,
          .properties = {&young, &poisson_ratio, &shear_modulus, &cubic_moduli, &density,
                         &body_force, &expansion, &temperature, &thickness},
          .form = elastic_form,
          .derived = stress_and_strain,
          .in_cm = cm::linear_elasticity};
}

Equation modal_equation() {
  using namespace properties;
  return {
      .keyword = "mod[al]",
      .help = "the free vibrations of an elastic body",
      .place = 7,
      .unknown = Unknown::displacement,
      .course = Course::vibration,
      .properties = {&young, &poisson_ratio, &shear_modulus, &cubic_moduli, &density, &thickness},
      .form = elastic_form,
      .in_cm = cm::elastic_modes};
}

}  // namespace femish
