#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "physics/coefficient.hpp"

namespace femish {

/// How an elastic material's moduli are to be read. Directions 1, 2, 3 are the material axes.
enum class Symmetry {
  natural,  ///< isotropic with one of each modulus, and orthotropic with three

  /// cm's two laws for plane stress, in the x and y axes, with two Young's moduli and two Poisson
  /// ratios. They differ in sigma_yy, which takes E1 nu2 eps_xx, or E2 nu1 eps_xx.
  transverse_1,
  transverse_2,

  cubic,  ///< from `cubic_moduli`
};

/// The coefficients of one dependent variable's equation. Each has a list of components, which is
/// empty until it is given.
struct Material {
  using Property = std::vector<Coefficient>;

  Property conductivity{Coefficient(1.0)};  ///< isotropic, or along each material axis
  Property source;
  Property wave_number;
  Property capacity{Coefficient(1.0)};
  Property velocity;
  Property growth;  ///< a source that is proportional to u
  Property decay;   ///< cm's "Grad Mass flow" along each axis, whose sum is a negative growth
  bool is_velocity_along_axes = false;  ///< as in an .ipmate; otherwise it is Cartesian

  Symmetry symmetry = Symmetry::natural;
  Property young;
  Property poisson_ratio;  ///< 12, 13, 23
  Property shear_modulus;  ///< 12, 13, 23
  Property cubic_moduli;   ///< c11, c12, c44, where sigma_12 = c44 eps_12 with the tensor strain
  Property density;
  Property body_force;  ///< for each unit of volume
  Property expansion;   ///< linear, for each degree
  Property temperature;
  Property thickness{Coefficient(1.0)};  ///< of a plane body; the area of a bar
};

struct NamedProperty {
  std::string_view name;
  Material::Property Material::*member;
};

inline constexpr auto material_properties = std::to_array<NamedProperty>({
    {"conductivity", &Material::conductivity},
    {"source", &Material::source},
    {"wave_number", &Material::wave_number},
    {"capacity", &Material::capacity},
    {"velocity", &Material::velocity},
    {"growth", &Material::growth},
    {"decay", &Material::decay},
    {"young", &Material::young},
    {"poisson_ratio", &Material::poisson_ratio},
    {"shear_modulus", &Material::shear_modulus},
    {"cubic_moduli", &Material::cubic_moduli},
    {"density", &Material::density},
    {"body_force", &Material::body_force},
    {"expansion", &Material::expansion},
    {"temperature", &Material::temperature},
    {"thickness", &Material::thickness},
});

bool is_zero(const Material::Property& property);
bool varies_in_time(const Material::Property& property);

}  // namespace femish
