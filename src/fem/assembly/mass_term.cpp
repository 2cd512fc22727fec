#include "fem/assembly/mass_term.hpp"

#include "core/vectorised.hpp"
#include "fem/assembly/batch.hpp"
#include "fem/assembly/form_point.hpp"

namespace femish {
namespace {

Kernel mass_kernel(const Discretisation& on, const Property& weight, bool may_vanish) {
  return [&weight, may_vanish, width = std::size_t(on.space.component_count()),
          materials = on.problem.materials,
          integrate = Integration(on.mesh, on.problem, on.time)](LocalEquations& local) mutable {
    integrate(local.element, [&](FormPoint& point) {
      const std::span<const double> shapes = point.shapes();
      for (std::size_t component = 0; component < width; ++component) {
        const Material& material = materials[component % materials.size()];
        if (may_vanish && point(material[weight]) == 0) continue;
        const double mass = point.mapped().measure() * (point.positive(material, weight) *
                                                        point(material[properties::thickness]));
        for (std::size_t i = 0; i < shapes.size(); ++i) {
          double* row = &local.at(i * width + component, component);
          for (std::size_t j = 0; j < shapes.size(); ++j)
            row[j * width] += mass * (shapes[i] * shapes[j]);
        }
      }
    });
  };
}

BatchKernel batched_mass(const Discretisation& on, const Property& weight) {
  const Material& material = on.problem.materials[0];
  return [weight = material[weight], thickness = material[properties::thickness], time = on.time,
          masses = std::vector<Pack>(),
          depths = std::vector<Pack>()](ElementBatch& batch, BatchEquations& equations) mutable {
    evaluate(weight, 0, batch, time, masses);
    evaluate(thickness, 0, batch, time, depths);
    if (!are_positive(masses)) return false;
    vectorised([&] {
      for (std::size_t p = 0; p < masses.size(); ++p) masses[p].lanes *= depths[p].lanes;
    });
    multiply_by_measures(batch.points(), masses);
    for (int c = 0; c < equations.component_count; ++c)
      equations.integrals.of_value_products(masses, equations.matrix_of(c, c), /*adds=*/false);
    return true;
  };
}

}  // namespace

Term mass_term(const Discretisation& on, const Property& weight, bool may_vanish) {
  const bool is_batched = on.suits_batches() && on.problem.materials.size() == 1;
  return {.kernel = mass_kernel(on, weight, may_vanish),
          .batched = is_batched ? batched_mass(on, weight) : BatchKernel(),
          .mesh = &on.mesh};
}

}  // namespace femish
