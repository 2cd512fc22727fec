#include "fem/problem/material.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fem/problem/equation.hpp"
#include "mesh/geometry/inversion.hpp"
#include "mesh/regions.hpp"

namespace femish {
namespace {

bool is_thin(const Problem& problem) {
  return problem.plane != Plane::none || problem.component_count == 1;
}

void check_thickness(const MaterialChange& change) {
  if (!is_thin(change.problem))
    throw Error("Only a plane body or a bar has a thickness").to_fix("leave it out");
  change.check_count();
  change.check_positive("thickness");
}

}  // namespace

const Property properties::thickness{.keyword = "thi[ckness]",
                                     .help = "of a plane body, or the area of a bar; 1 by default",
                                     .is_one_by_default = true,
                                     .makes_jumps = true,
                                     .check = check_thickness,
                                     .applies_to = is_thin};

bool is_zero(const Components& components) {
  return std::ranges::all_of(components, &Coefficient::is_zero);
}

const Components& Material::operator[](const Property& property) const {
  static const Components none;
  static const Components one{Coefficient(1.0)};
  const auto found = given.find(&property);
  if (found != given.end() && !found->second.empty()) return found->second;
  return property.is_one_by_default ? one : none;
}

void MaterialChange::check() const {
  if (property.check != nullptr) {
    property.check(*this);
  } else {
    check_count();
    if (property.is_positive) check_positive(property.name());
  }
  const Material& material = problem.materials[0];
  const bool mixes_vectors = property.shape == Property::Shape::vector && is_partial &&
                             material.has_vectors_along_axes && !is_zero(material[property]);
  if (mixes_vectors ||
      (property.shape == Property::Shape::moduli && material.symmetry != Symmetry::natural)) {
    throw Error(fmt::format("This {} cannot be mixed with that of the .ipmate", property.name()))
        .to_fix("edit the file, or start again with: fem define equation;c");
  }
}

void MaterialChange::check_count(std::string cause) const {
  using Shape = Property::Shape;
  const int dimension = mesh.nodes.coordinate_count;
  const int count = size_of(values);
  const int most = property.shape == Shape::scalar   ? 1
                   : property.shape == Shape::moduli ? 3
                                                     : dimension;
  if (count == most || (count == 1 && property.shape != Shape::vector)) return;
  throw Error(fmt::format("{} cannot have {} in this {}-D problem", property.name(),
                          counted(count, "value"), dimension))
      .because(std::move(cause))
      .to_fix(fmt::format("write: {} {}; the decimal mark is a point, not a comma", property.name(),
                          property.values));
}

void MaterialChange::check_positive(std::string_view title, bool may_vanish) const {
  for (const Expression& value : values) {
    if (!value.is_constant() || value({}) > 0 || (may_vanish && value({}) == 0)) continue;
    throw Error(fmt::format("The {} is {}, and must be positive", title, value.text()))
        .to_fix("give a value above 0");
  }
}

MaterialEdit::MaterialEdit(Problem& problem, std::span<const MaterialChange> changes,
                           std::vector<Index> elements)
    : elements_(std::move(elements)) {
  for (const MaterialChange& change : changes) {
    for (Material& material : problem.materials) {
      Item& item = items_.emplace_back(Item{&material, &change.property, {}, change.values});
      Components& present = material.given[&change.property];
      if (elements_.empty()) {
        for (const Expression& value : change.values) item.replacement.emplace_back(value);
        continue;
      }
      // Where the counts differ, the shorter list repeats its last.
      const std::size_t count = std::max(present.size(), change.values.size());
      item.values.resize(count, change.values.back());
      if (count > present.size() || !std::ranges::all_of(present, &Coefficient::has_pieces)) {
        item.replacement = present;
        item.replacement.resize(
            count, present.empty() ? Coefficient::unset(change.property.is_one_by_default ? 1 : 0)
                                   : present.back());
      }
      for (Coefficient& component : item.replacement.empty() ? present : item.replacement)
        component.make_room(change.mesh.elements.size());
    }
  }
}

void MaterialEdit::commit() && noexcept {
  for (Item& item : items_) {
    Components& components = item.material->given.find(item.property)->second;
    if (!item.replacement.empty()) components = std::move(item.replacement);
    for (std::size_t i = 0; i < components.size() && !elements_.empty(); ++i)
      components[i].set(std::move(item.values[i]), elements_);
    if (item.property->shape == Property::Shape::vector)
      item.material->has_vectors_along_axes = false;
  }
}

void warn_of_left_out_elements(const Mesh& mesh, const Problem& problem, const Warn& warn) {
  for (const Property* property : problem.equation->properties) {
    const Components& components = problem.materials[0][*property];
    // One that must be positive and has no default is an error where it is needed.
    if (property->is_load || property->may_be_local || components.empty() ||
        !components[0].has_pieces() || (property->is_positive && !property->is_one_by_default))
      continue;
    std::vector<Index> elements = elements_of_region(mesh, problem.region);
    std::erase_if(elements, [&](Index element) { return components[0].is_set_in(element); });
    if (elements.empty()) continue;
    warn(fmt::format(
        "No {0} was given to {1}, so it is {2} there\n"
        "To fix: fem define material;c {0} VALUE elements LIST; or first give all the elements one",
        property->name(), name_elements(mesh, elements), property->is_one_by_default ? 1 : 0));
  }
}

}  // namespace femish
