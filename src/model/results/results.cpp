#include "model/results/results.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text/text.hpp"
#include "model/results/field_results.hpp"
#include "model/results/result_reader.hpp"

namespace femish {
namespace {

SampledField component_of(const SampledField& field, int component) {
  return {field.components[component],
          {field.components[component]},
          [field, component, all = std::vector<double>()](ElementMap& map,
                                                          std::span<double> values) mutable {
            all.resize(Offset{map.point_count()} * field.width());
            if (!field.sample(map, all)) return false;
            for (Offset point = 0; point < map.point_count(); ++point)
              values[point] = all[point * field.width() + component];
            return true;
          }};
}

SampledField sampled_variable(const std::string& name, int field) {
  return {name, {name}, [field](ElementMap& map, std::span<double> values) {
            const auto found = map.values({Variable::Kind::field, field});
            if (found) std::ranges::copy(*found, values.begin());
            return found.has_value();
          }};
}

}  // namespace

const ResultReader& results_of(const Model& model) {
  return model.analysis().finite ? deformation_reader : field_reader;
}

std::vector<SampledField> result_fields(const Model& model, Index focus) {
  if (model.analysis().solution.values.empty() || model.is_imported()) return {};
  return results_of(model).fields(model, focus);
}

std::vector<SampledField> required_result_fields(const Model& model, Index focus) {
  std::vector<SampledField> fields = result_fields(model, focus);
  if (fields.empty()) solved_state(model);  // throws, naming the step that is missing
  return fields;
}

std::vector<std::string> field_names(const Mesh& mesh) {
  std::vector<std::string> names(mesh.nodes.fields.size());
  for (std::size_t i = 0; i < names.size(); ++i) names[i] = fmt::format("field_{}", i + 1);
  return names;
}

std::vector<SampledField> field_variables(const Mesh& mesh) {
  std::vector<SampledField> fields;
  for (const std::string& name : field_names(mesh))
    fields.push_back(sampled_variable(name, size_of(fields)));
  return fields;
}

SampledField result_field(const Model& model, const std::string& name, Index focus) {
  const std::vector<std::string> variables = field_names(model.mesh);
  if (starts_ignoring_case(name, "field_")) {
    const auto known = std::ranges::find(variables, lower_case(name));
    if (known != variables.end())
      return sampled_variable(*known, static_cast<int>(known - variables.begin()));
    throw Error(fmt::format("There is no \"{}\": the mesh has {}", excerpt(name),
                            counted(variables.size(), "field variable")))
        .to_fix("make it with fem update field, fem define field or a fit");
  }
  std::vector<std::string> names;
  for (SampledField& field : required_result_fields(model, focus)) {
    if (name.empty() || same_ignoring_case(field.name, name)) return field;
    names.push_back(field.name);
    for (int component = 0; component < field.width(); ++component) {
      if (same_ignoring_case(field.components[component], name))
        return component_of(field, component);
      if (field.components[component] != field.name) names.push_back(field.components[component]);
    }
  }
  names.insert(names.end(), variables.begin(), variables.end());
  throw Error(fmt::format("The solution has no \"{}\"", excerpt(name)))
      .to_fix("use one of: " + joined(names, ", "));
}

}  // namespace femish
