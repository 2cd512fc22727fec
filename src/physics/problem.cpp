#include "physics/problem.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"

namespace femish {
namespace {

bool any_varies(const std::vector<NodeCondition>& conditions) {
  return std::ranges::any_of(conditions, &Expression::varies_in_time, &NodeCondition::value);
}

bool any_coefficient(const Problem& problem, bool (Coefficient::*test)() const) {
  return std::ranges::any_of(problem.materials, [&](const Material& material) {
    return std::ranges::any_of(material_properties, [&](const NamedProperty& property) {
      return std::ranges::any_of(material.*property.member, test);
    });
  });
}

}  // namespace

std::string_view name_of(Equation equation) {
  constexpr std::array<std::string_view, 8> names{"laplace", "poisson",          "helmholtz",
                                                  "yukawa",  "diffusion",        "elasticity",
                                                  "modal",   "finite_elasticity"};
  return names[static_cast<int>(equation)];
}

bool is_zero(const Material::Property& property) {
  return std::ranges::all_of(property, &Coefficient::is_zero);
}

bool varies_in_time(const Material::Property& property) {
  return std::ranges::any_of(property, &Coefficient::varies_in_time);
}

bool Problem::is_definite() const {
  const auto is_plain = [](const Material& material) {
    return is_zero(material.velocity) && is_zero(material.growth) && is_zero(material.decay) &&
           material.symmetry != Symmetry::transverse_2;
  };
  return equation != Equation::helmholtz && std::ranges::all_of(materials, is_plain) &&
         std::ranges::all_of(conditions.feedback_entries,
                             [](const NodalEntry& entry) { return entry.value <= 0; });
}

bool Problem::uses_fields() const { return any_coefficient(*this, &Coefficient::uses_fields); }

bool Problem::depends_on_time() const {
  return any_coefficient(*this, &Coefficient::varies_in_time) || load_varies_in_time() ||
         fixed_values_vary_in_time();
}

bool Problem::matrices_vary_in_time() const {
  const auto material_varies = [](const Material& material) {
    return varies_in_time(material.conductivity) || varies_in_time(material.capacity) ||
           varies_in_time(material.velocity) || varies_in_time(material.growth);
  };
  return std::ranges::any_of(materials, material_varies) ||
         std::ranges::any_of(conditions.on_faces, [](const FaceCondition& condition) {
           return condition.kind == FaceCondition::Kind::convection &&
                  condition.values[0].varies_in_time();
         });
}

bool Problem::load_varies_in_time() const {
  return any_varies(conditions.forces) ||
         std::ranges::any_of(
             materials, [](const Material& material) { return varies_in_time(material.source); }) ||
         std::ranges::any_of(conditions.on_faces, [](const FaceCondition& condition) {
           return std::ranges::any_of(condition.values, &Expression::varies_in_time);
         });
}

bool Problem::fixed_values_vary_in_time() const { return any_varies(conditions.fixed); }

void Problem::require_before(Definition step) const {
  const int next = static_cast<int>(defined) + 1;
  if (next >= static_cast<int>(step)) return;
  const std::string_view noun = std::array{"", "material", "initial", "solve"}[next];
  throw Error(fmt::format("Define {} first", noun))
      .because("After an .ipequa come define material, initial and solve, in that order.")
      .to_fix(fmt::format("fem define {0};r;NAME, or fem define {0};d", noun));
}

void Problem::follow_nodes(const NewOfOld& new_of_old, Index node_count) {
  conditions.follow_nodes(new_of_old);
  for (Material& material : materials) {
    for (const NamedProperty& property : material_properties) {
      for (Coefficient& coefficient : material.*property.member)
        coefficient.follow_nodes(new_of_old, node_count);
    }
  }
}

}  // namespace femish
