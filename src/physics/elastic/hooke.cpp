#include "physics/elastic/hooke.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/error.hpp"

namespace femish {
namespace {

using Stiffness = Hooke::Stiffness;

std::string place_of(const FormPoint& point) {
  return fmt::format(" in element {}", point.mesh().elements.numbers[point.element()]);
}

Error unstable(const FormPoint& point) {
  return Error("The elastic moduli describe an unstable material" + place_of(point))
      .because("Some strain would store no energy, or a negative one.")
      .to_fix("lower the Poisson ratios: each nu_ij must at least be below sqrt(E_i / E_j)");
}

Error no_poisson_ratio() {
  return Error("The material has no poisson_ratio yet")
      .to_fix("fem define material;c poisson_ratio VALUE");
}

Stiffness cubic(double normal, double coupling, double shear) {
  Stiffness stiffness{};
  for (int i = 0; i < 3; ++i) {
    stiffness[i] = {coupling, coupling, coupling};
    stiffness[i][i] = normal;
    stiffness[3 + i][3 + i] = shear;
  }
  return stiffness;
}

Stiffness isotropic(const Material& material, const FormPoint& point, bool is_bar) {
  const double young = point.positive(material, properties::young);
  if (material[properties::poisson_ratio].empty() && !is_bar) throw no_poisson_ratio();
  const double ratio = point(material[properties::poisson_ratio]);
  if (!(ratio > -1 && ratio < 0.5)) check_poisson_ratio(ratio, place_of(point));
  const double mu = young / (2 * (1 + ratio));
  const double lambda = 2 * mu * ratio / (1 - 2 * ratio);
  return cubic(lambda + 2 * mu, lambda, mu);
}

// A modulus that has fewer than three components repeats its last.
int given(const Components& property, int component) {
  return std::max(0, std::min(component, size_of(property) - 1));
}

bool is_uniform(const Components& property, const FormPoint& point) {
  return property.size() <= 1 || (point(property) == point(property, 1) &&
                                  point(property) == point(property, given(property, 2)));
}

// The inverse of the compliance S_ii = 1 / E_i, S_ij = -nu_ij / E_i.
Stiffness orthotropic(const Material& material, const FormPoint& point, bool is_sheet) {
  if (material[properties::poisson_ratio].empty()) throw no_poisson_ratio();
  constexpr std::array<std::array<int, 2>, 3> pairs{{{0, 1}, {0, 2}, {1, 2}}};
  std::array<Point, 3> compliance{};
  for (int i = 0; i < 3; ++i)
    compliance[i][i] =
        1 / point.positive(material, properties::young, given(material[properties::young], i));
  Stiffness stiffness{};
  for (int pair = 0; pair < 3; ++pair) {
    const auto [i, j] = pairs[pair];
    // In plane stress only nu_12 acts, so the others need not be guessed at.
    if (pair == 0 || !is_sheet || material[properties::poisson_ratio].size() == 3)
      compliance[i][j] = compliance[j][i] =
          -point(material[properties::poisson_ratio],
                 given(material[properties::poisson_ratio], pair)) *
          compliance[i][i];
    stiffness[voigt_place(i, j)][voigt_place(i, j)] = point.positive(
        material, properties::shear_modulus, given(material[properties::shear_modulus], pair));
  }
  const Point last_cofactors = cross(compliance[0], compliance[1]);
  const double determinant = dot(last_cofactors, compliance[2]);
  if (!(last_cofactors[2] > 0 &&
        determinant > 1e-14 * compliance[0][0] * compliance[1][1] * compliance[2][2]))
    throw unstable(point);
  for (int i = 0; i < 3; ++i) {
    const Point row = 1 / determinant * cross(compliance[(i + 1) % 3], compliance[(i + 2) % 3]);
    std::copy(row.begin(), row.end(), stiffness[i].begin());
  }
  return stiffness;
}

// These laws are in plane stress already; the 1 for zz only lets it be condensed like any other.
Stiffness transverse(const Material& material, const FormPoint& point) {
  const std::array young{point.positive(material, properties::young, 0),
                         point.positive(material, properties::young, 1)};
  const std::array ratio{point(material[properties::poisson_ratio], 0),
                         point(material[properties::poisson_ratio], 1)};
  const double coupling = young[0] * ratio[1];
  const double reverse =
      material.symmetry == Symmetry::transverse_1 ? coupling : young[1] * ratio[0];
  if (!(ratio[0] * ratio[1] < 1 && coupling * reverse < young[0] * young[1])) throw unstable(point);
  const double factor = 1 / (1 - ratio[0] * ratio[1]);
  Stiffness stiffness{
      {{factor * young[0], factor * coupling}, {factor * reverse, factor * young[1]}, {0, 0, 1}}};
  stiffness[3][3] = point.positive(material, properties::shear_modulus);
  return stiffness;
}

// D = T^T D' T, where T takes a Cartesian strain to the material axes.
Stiffness to_cartesian(const Stiffness& along_axes, const Axes& axes) {
  std::array<Voigt, 6> turned{};
  for (int j = 0; j < 6; ++j) {
    turned[j][j] = j < 3 ? 1 : 0.5;
    turned[j] = in_axes(turned[j], axes);
    for (int shear = 3; shear < 6; ++shear) turned[j][shear] *= 2;
  }
  Stiffness stiffness{};
  for (int j = 0; j < 6; ++j) {
    Voigt stress;
    for (int i = 0; i < 6; ++i) stress[i] = dot(along_axes[i], turned[j]);
    for (int i = 0; i <= j; ++i) stiffness[i][j] = stiffness[j][i] = dot(turned[i], stress);
  }
  return stiffness;
}

Stiffness stiffness_of(const Problem& problem, const Material& material, FormPoint& point) {
  if (material.symmetry == Symmetry::cubic) {
    const double normal = point(material[properties::cubic_moduli], 0);
    const double coupling = point(material[properties::cubic_moduli], 1);
    const double shear = point(material[properties::cubic_moduli], 2) / 2;
    if (!(normal > coupling && normal + 2 * coupling > 0 && shear > 0)) throw unstable(point);
    return to_cartesian(cubic(normal, coupling, shear), point.axes());
  }
  if (material.symmetry != Symmetry::natural) return transverse(material, point);
  if (point(material[properties::shear_modulus]) == 0 &&
      is_uniform(material[properties::young], point) &&
      is_uniform(material[properties::poisson_ratio], point))
    return isotropic(material, point, problem.component_count == 1);
  return to_cartesian(orthotropic(material, point, problem.plane == Plane::stress), point.axes());
}

}  // namespace

int radial_axis(const CoordinateSystem& system) {
  if (system.symmetry == CoordinateSystem::Symmetry::about_x) return 1;
  return system.symmetry == CoordinateSystem::Symmetry::about_y ? 0 : -1;
}

void unit_strains(const FormPoint& point, int component_count, std::vector<Voigt>& strains) {
  const int radial = radial_axis(point.mesh().system_of(point.element()));
  strains.clear();
  for (std::size_t i = 0; i < point.shapes().size(); ++i) {
    const Point& gradient = point.gradients()[i];
    for (int component = 0; component < component_count; ++component) {
      Voigt& strain = strains.emplace_back();
      for (int axis = 0; axis < 3; ++axis) strain[voigt_place(component, axis)] = gradient[axis];
      if (component != radial) continue;
      // The hoop strain u_r / r tends to du_r/dr on the axis.
      const double radius = point.position()[radial];
      const bool is_on_axis =
          std::abs(radius) <= 1e-10 * std::sqrt(std::abs(point.mapped().jacobian));
      strain[2] = is_on_axis ? gradient[radial] : point.shapes()[i] / radius;
    }
  }
}

void check_poisson_ratio(double ratio, const std::string& place) {
  if (ratio > -1 && ratio < 0.5) return;
  throw Error(
      fmt::format("The Poisson ratio is {:g}{}, and must lie between -1 and 0.5", ratio, place))
      .because(ratio == 0.5 ? "At 0.5 the material is incompressible, and its stiffness infinite."
                            : "")
      .to_fix(
          "use up to about 0.49 with quadratic elements, or: fem define equation;c "
          "finite_elasticity");
}

Hooke::Hooke(const Problem& problem, const Material& material, FormPoint& point)
    : stiffness_(stiffness_of(problem, material, point)),
      thermal_strain_(point(material[properties::expansion]) *
                      point(material[properties::temperature])),
      first_free_(problem.component_count == 1     ? 1
                  : problem.plane == Plane::stress ? 2
                                                   : 3) {
  for (int free = 2; free >= first_free_; --free) {
    Voigt& strain = free_strains_[free];
    for (int j = 0; j < 6; ++j)
      strain[j] = j == free ? 0 : -stiffness_[free][j] / stiffness_[free][free];
    stiffness_[free] = {};
    for (Voigt& row : stiffness_) {
      for (int j = 0; j < 6; ++j) row[j] += row[free] * strain[j];
      row[free] = 0;
    }
  }
}

Voigt Hooke::elastic_part(Voigt strain) const {
  for (int i = 0; i < 3; ++i) strain[i] -= thermal_strain_;
  return strain;
}

Voigt Hooke::tensor_strain(const Voigt& strain) const {
  Voigt whole = elastic_part(strain);
  for (int free = first_free_; free < 3; ++free) whole[free] = dot(free_strains_[free], whole);
  for (int i = 0; i < 3; ++i) {
    whole[i] += thermal_strain_;
    whole[3 + i] /= 2;
  }
  return whole;
}

ElasticState elastic_state(const Problem& problem, FormPoint& point,
                           std::span<const double> local) {
  std::vector<Voigt> strains;
  unit_strains(point, problem.component_count, strains);
  Voigt strain{};
  for (std::size_t i = 0; i < local.size(); ++i) {
    for (int place = 0; place < 6; ++place) strain[place] += local[i] * strains[i][place];
  }
  const Hooke hooke(problem, problem.materials[0], point);
  return {hooke.tensor_strain(strain), hooke.stress(strain), hooke.energy_density(strain)};
}

}  // namespace femish
