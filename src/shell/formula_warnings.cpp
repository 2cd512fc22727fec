#include "shell/formula_warnings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/analysis.hpp"

namespace femish {
namespace {

bool has_name(std::string_view formula, std::string_view name) {
  const std::vector<std::string_view> names = split(formula, " \t+-*/^(),<>=!&|?:\"");
  return std::ranges::find(names, name) != names.end();
}

// In 0 < x < 1 the second comparison sees only the 0 or 1 that the first gives.
bool chains_comparisons(std::string_view formula) {
  std::vector<bool> has_compared{false};  // within each bracket that is open
  for (const char symbol : formula) {
    if (symbol == '(') has_compared.push_back(false);
    if (symbol == ')' && has_compared.size() > 1) has_compared.pop_back();
    if (std::string_view("&|?:,").find(symbol) != std::string_view::npos)
      has_compared.back() = false;
    if (symbol != '<' && symbol != '>') continue;
    if (has_compared.back()) return true;
    has_compared.back() = true;
  }
  return false;
}

bool is_steady_field(const Model& model) {
  const std::optional<Problem>& problem = model.analysis().problem;
  return problem && is_among(problem->equation->name(), "laplace poisson helmholtz yukawa");
}

bool has_axis_of_symmetry(const Mesh& mesh) {
  return mesh.nodes.coordinate_count < 3 &&
         std::ranges::any_of(mesh.regions, [](const auto& region) {
           return region.symmetry != CoordinateSystem::Symmetry::none;
         });
}

void check_formula(const Model& model, const std::string& formula, const Warn& warn) {
  const auto doubt = [&](std::string_view cause, std::string_view remedy) {
    warn(fmt::format("In \"{}\", {}\n{}", excerpt(formula), cause, remedy));
  };
  if (has_name(formula, "T")) {
    doubt("T is the time, not a temperature", "Write t for the time. The solution is called u");
  } else if (has_name(formula, "t") && is_steady_field(model)) {
    doubt("t is the time, which is 0 in a static problem", "The solution is called u");
  }
  if (has_name(lower_case(formula), "z") && has_axis_of_symmetry(model.mesh))
    doubt("z is 0 everywhere", "On this mesh the radius and the axis are x and y");
  if (chains_comparisons(formula))
    doubt("a comparison is made with the 0 or 1 of another", "For a range, write: a < x && x < b");
}

}  // namespace

void warn_of_doubtful_formulas(const Model& model, const Arguments& arguments, const Warn& warn) {
  for (const Option& option : arguments.command().options) {
    if (option.takes != Takes::expression) continue;
    for (const std::string& formula : arguments.all(option.name()))
      check_formula(model, formula, warn);
  }
}

}  // namespace femish
