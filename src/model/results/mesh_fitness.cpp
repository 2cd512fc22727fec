#include "model/results/mesh_fitness.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mesh/checks/axis_clash.hpp"
#include "mesh/checks/locking.hpp"
#include "model/analysis.hpp"
#include "model/finite_elasticity/finite_elasticity.hpp"
#include "model/results/results.hpp"
#include "physics/elastic/hooke.hpp"
#include "physics/scalar/scalar_form.hpp"

namespace femish {
namespace {

// The share of false energy that earns a warning.
constexpr double most_false_energy = 0.2;

// A property with too few components repeats its last.
bool differ(const Components& property, int first, int second, Index element) {
  if (property.size() < 2) return false;
  const Coefficient& a = property[std::min(first, size_of(property) - 1)];
  const Coefficient& b = property[std::min(second, size_of(property) - 1)];
  if (a.constant_in(element)) return a.constant_in(element) != b.constant_in(element);
  if (a.formula_in(element) != nullptr && b.formula_in(element) != nullptr)
    return a.formula_in(element)->text() != b.formula_in(element)->text();
  return &a != &b && !a.has_the_numbers_of(b);
}

DistinctAxes distinct_axes(const Problem& problem, Index element) {
  // Ratios and shear moduli go by pairs of axes: 12, 13, 23.
  const auto are_unlike = [&](int i, int j) {
    return std::ranges::any_of(problem.materials, [&](const Material& material) {
      const bool has_own_shear = !material[properties::shear_modulus].empty() &&
                                 material[properties::shear_modulus][0].constant_in(element) != 0.0;
      return differ(material[properties::conductivity], i, j, element) ||
             (material.has_vectors_along_axes &&
              differ(material[properties::velocity], i, j, element)) ||
             differ(material[properties::young], i, j, element) ||
             differ(material[properties::poisson_ratio], 2 - i, 2 - j, element) ||
             differ(material[properties::shear_modulus], 2 - i, 2 - j, element) ||
             (has_own_shear && i == 0);
    });
  };
  return {are_unlike(0, 1) && are_unlike(0, 2), are_unlike(0, 1) && are_unlike(1, 2),
          are_unlike(0, 2) && are_unlike(1, 2)};
}

DistinctAxes distinct_axes(const FiniteElasticity& problem) {
  using finite::Symmetry;
  const Symmetry symmetry = problem.material ? problem.material->law.symmetry : Symmetry::isotropic;
  const bool has_sheets = symmetry == Symmetry::orthotropic;
  return {symmetry != Symmetry::isotropic || problem.activation, has_sheets, has_sheets};
}

LikeSolid like_solid(const Material& material, ElementMap& map) {
  const Point position = map.at(0).position;
  const auto value = [&](const Components& property) {
    return property.empty() ? 0 : property[0](map, 0, position);
  };
  const double thickness = value(material[properties::thickness]);
  const double shear = value(material[properties::shear_modulus]);
  // An orthotropic ratio may pass 0.5, and says little of the volume.
  return {thickness * value(material[properties::young]),
          shear > 0 ? 0 : value(material[properties::poisson_ratio]), thickness * shear};
}

// The solution's, or that of the lowest mode which is not rigid. A small sample clears most bodies.
std::optional<FalseEnergy> false_energy_of(const Model& model) {
  const Problem& problem = model.required_problem();
  const bool is_finite = finite_problem(model) != nullptr;
  const auto solid_in = [&](ElementMap& map) {
    return is_finite ? LikeSolid() : like_solid(problem.materials[0], map);
  };
  std::vector<SampledField> fields = result_fields(model);
  if (!problem.is_vibration() && !fields.empty()) fields.resize(1);
  for (SampledField& field : fields) {
    StrainedBody body{problem.region, std::move(field), solid_in, problem.plane == Plane::stress,
                      is_finite};
    const std::optional<FalseEnergy> rough = false_energy(model.mesh, body, 200);
    if (!rough) continue;
    return rough->sum() < most_false_energy / 2 ? rough : false_energy(model.mesh, body, 4000);
  }
  return std::nullopt;
}

}  // namespace

void check_material_axes(const Model& model, const Warn& warn) {
  const Problem& problem = model.required_problem();
  const FiniteElasticity* finite = finite_problem(model);
  if (finite == nullptr && !problem.has_element_axes(model.mesh)) return;
  const bool is_plane = model.mesh.dimension() == 2;
  const auto distinct_in = [&](Index element) {
    if (finite != nullptr) return distinct_axes(*finite);
    const DistinctAxes axes = distinct_axes(problem, element);
    return is_plane ? DistinctAxes{axes[0] || axes[1]} : axes;
  };
  const std::optional<AxisClash> clash = first_axis_clash(model.mesh, problem.region, distinct_in);
  if (!clash) return;
  warn(fmt::format(
      "The material's axes turn by {:.0f} degrees between elements {} and {}\n"
      "They start from each element's xi1, which in this mesh has no one direction.\n"
      "To fix: {}use quadrilaterals or hexahedra that all list their nodes the same way round, as "
      "fem define mesh;c and a transfinite block of Gmsh do",
      clash->degrees, model.mesh.elements.numbers[clash->elements[0]],
      model.mesh.elements.numbers[clash->elements[1]],
      finite != nullptr || problem.is_from_file
          ? ""
          : "leave out fem define fibre, so that the axes are x, y and z, and turn the mesh to "
            "suit with fem change nodes rotate; or "));
}

void check_locking(const Model& model, const Warn& warn) {
  const Problem& problem = model.required_problem();
  const auto is_geometric = [&](Index element) {
    const Index basis = problem.bases[element];
    return basis == no_index ||
           model.mesh.bases[basis].interpolates_like(model.mesh.basis_of(element));
  };
  if (!problem.moves_body() ||
      !std::ranges::all_of(first_indices(size_of(problem.bases)), is_geometric))
    return;
  const std::optional<FalseEnergy> excess = false_energy_of(model);
  if (!excess || !(excess->sum() > most_false_energy)) return;
  warn(fmt::format(
      "The linear elements are too stiff here: they lock {}\n"
      "{}\n"
      "To fix: use quadratic elements: shape {} in fem define mesh;c, or -order 2 in Gmsh",
      excess->in_volume > excess->in_shape ? "as the material resists a change of volume"
                                           : "in bending",
      problem.is_vibration()
          ? "The frequencies may be far too high."
          : "Loads may move the body far too little, and the stresses are unreliable.",
      model.mesh.dimension() == 2 ? "quad9 or tri6" : "hex27 or tet10"));
}

}  // namespace femish
