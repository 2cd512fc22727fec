#include "fem/problem/problem.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "fem/problem/equation.hpp"

namespace femish {
namespace {

bool any_varies(const std::vector<NodeCondition>& conditions) {
  return std::ranges::any_of(conditions, &Expression::varies_in_time, &NodeCondition::value);
}

bool any_property_varies(const Problem& problem, bool is_load) {
  bool varies = false;
  problem.for_each_coefficient([&](const Property& property, const Coefficient& coefficient) {
    varies = varies || (property.is_load == is_load && coefficient.varies_in_time());
  });
  return varies;
}

}  // namespace

std::string numbered_name(std::string stem, int variable) {
  return variable == 0 ? std::move(stem) : stem + std::to_string(variable + 1);
}

std::vector<std::string> vector_names(const std::string& stem, int count) {
  std::vector<std::string> names(count, stem);
  for (int axis = 0; axis < count; ++axis) names[axis] += "xyz"[axis];
  return names;
}

bool Discretisation::is_isoparametric() const {
  for (Index element = 0; element < size_of(problem.bases); ++element) {
    if (!space.stencils()[element].empty() &&
        problem.bases[element] != mesh.elements.bases[element])
      return false;
  }
  return true;
}

bool Problem::moves_body() const { return equation->unknown == Unknown::displacement; }
bool Problem::is_transient() const { return equation->course == Course::transient; }
bool Problem::is_vibration() const { return equation->course == Course::vibration; }

bool Problem::uses_fields() const {
  bool uses = false;
  for_each_coefficient([&](const Property&, const Coefficient& coefficient) {
    uses = uses || coefficient.uses_fields();
  });
  return uses;
}

bool Problem::depends_on_time() const {
  return matrices_vary_in_time() || load_varies_in_time() || fixed_values_vary_in_time();
}

bool Problem::matrices_vary_in_time() const {
  return any_property_varies(*this, /*is_load=*/false) ||
         std::ranges::any_of(conditions.on_faces, [](const FaceCondition& condition) {
           return condition.law->dependence == Dependence::linear &&
                  condition.values[0].varies_in_time();
         });
}

bool Problem::load_varies_in_time() const {
  return any_varies(conditions.forces) || any_property_varies(*this, /*is_load=*/true) ||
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
    for (auto& [property, components] : material.given) {
      for (Coefficient& coefficient : components) coefficient.follow_nodes(new_of_old, node_count);
    }
  }
}

}  // namespace femish
