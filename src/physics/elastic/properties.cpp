#include "physics/elastic/hooke.hpp"

namespace femish {
namespace {

void check_young(const MaterialChange& change) {
  const bool has_two = change.values.size() == 2;
  if (!has_two || change.problem.plane != Plane::stress)
    change.check_count(has_two ? "Only plane stress can do without E3." : "");
  change.check_positive("Young's modulus");
}

void check_ratios(const MaterialChange& change) {
  change.check_count();
  const bool is_isotropic = std::ranges::count(change.together, &properties::shear_modulus) == 0 &&
                            change.problem.materials[0][properties::shear_modulus].empty();
  if (is_isotropic && change.values.size() == 1 && change.values[0].is_constant())
    check_poisson_ratio(change.values[0]({}), "");
}

}  // namespace

namespace properties {

const Property young{.keyword = "you[ng]",
                     .values = "E|E1,E2[,E3]",
                     .help = "Young's modulus, or one along each material axis",
                     .shape = Property::Shape::moduli,
                     .is_positive = true,
                     .makes_jumps = true,
                     .check = check_young};
const Property poisson_ratio{.keyword = "poi[sson_ratio]",
                             .values = "NU|N12,N13,N23",
                             .help = "Nij is the contraction along j for a pull along i",
                             .shape = Property::Shape::moduli,
                             .makes_jumps = true,
                             .check = check_ratios};
const Property shear_modulus{.keyword = "she[ar_modulus]",
                             .values = "G|G12,G13,G23",
                             .help = "of an orthotropic material",
                             .shape = Property::Shape::moduli,
                             .is_positive = true,
                             .makes_jumps = true};
const Property cubic_moduli{.keyword = "cubic_moduli", .makes_jumps = true};
const Property density{
    .keyword = "den[sity]", .help = "mass for each unit of volume", .is_positive = true};
const Property body_force{.keyword = "bod[y_force]",
                          .values = "X[,Y[,Z]]",
                          .help = "force for each unit of volume",
                          .shape = Property::Shape::vector,
                          .is_load = true};
const Property expansion{
    .keyword = "exp[ansion]", .help = "linear strain for each degree", .makes_jumps = true};
const Property temperature{.keyword = "tem[perature]",
                           .help = "above that at which there is no stress",
                           .is_load = true,
                           .makes_jumps = true};

}  // namespace properties
}  // namespace femish
