#pragma once

#include "fem/assembly/form_point.hpp"
#include "physics/elastic/voigt.hpp"

namespace femish {

namespace properties {
extern const Property young;
extern const Property poisson_ratio;  ///< 12, 13, 23
extern const Property shear_modulus;  ///< 12, 13, 23
extern const Property
    cubic_moduli;  ///< c11, c12, c44; sigma_12 = c44 eps_12, with the tensor strain
extern const Property density;
extern const Property body_force;
extern const Property expansion;
extern const Property temperature;
}  // namespace properties

/// The coordinate that is the radius in a body of revolution; -1 in any other.
int radial_axis(const CoordinateSystem& system);

/// The strain from a unit value of each of an element's dofs.
void unit_strains(const FormPoint& point, int component_count, std::vector<Voigt>& strains);

/// Throws unless -1 < ratio < 0.5. `place` ends the message.
void check_poisson_ratio(double ratio, const std::string& place);

/// sigma = D (eps - alpha T I) at one point, in Cartesian axes. In plane stress, and in a bar, the
/// normal strains that the displacement does not give are those that leave no stress.
class Hooke {
 public:
  using Stiffness = std::array<Voigt, 6>;

  /// Throws if the moduli there describe no stable material.
  Hooke(const Problem& problem, const Material& material, FormPoint& point);

  /// D eps
  Voigt times(const Voigt& strain) const {
    Voigt product;
    for (int i = 0; i < 6; ++i) product[i] = dot(stiffness_[i], strain);
    return product;
  }

  Voigt stress(const Voigt& strain) const { return times(elastic_part(strain)); }
  double energy_density(const Voigt& strain) const {
    return dot(elastic_part(strain), stress(strain)) / 2;
  }

  /// The whole strain as a tensor, with those normal strains.
  Voigt tensor_strain(const Voigt& strain) const;

 private:
  Voigt elastic_part(Voigt strain) const;

  Stiffness stiffness_{};
  double thermal_strain_ = 0;
  int first_free_ = 3;                   ///< the normal stresses from this one on vanish
  std::array<Voigt, 3> free_strains_{};  ///< for each of those, its strain from the others
};

/// What an element itself has at a point, given its gathered parameters.
struct ElasticState {
  Voigt strain;  ///< as a tensor
  Voigt stress;
  double energy_density;
};

ElasticState elastic_state(const Problem& problem, FormPoint& point, std::span<const double> local);

}  // namespace femish
