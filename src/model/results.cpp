#include "model/results.hpp"

#include <fmt/core.h>

#include <numeric>

#include "core/text.hpp"
#include "model/solve.hpp"

namespace femish {

std::vector<SampledField> result_fields(const Model& model) {
  if (model.analysis().solution.values.empty() || model.is_imported()) return {};
  return {
      {"u", {"u"}, [solution = ElementSolution(model)](ElementMap& map, std::span<double> values) {
         std::vector<double> parameters;
         if (!solution.gather(map.element(), parameters)) return false;
         for (int point = 0; point < map.point_count(); ++point) {
           values[point] = std::inner_product(parameters.begin(), parameters.end(),
                                              map.shapes().values(point).begin(), 0.0);
         }
         return true;
       }}};
}

SampledField result_field(const Model& model, const std::string& name) {
  model.require_solution();
  for (SampledField& field : result_fields(model)) {
    if (name.empty() || field.name == name) return field;
  }
  throw Error(fmt::format("There is no variable \"{}\"", excerpt(name))).to_fix("use: u");
}

}  // namespace femish
