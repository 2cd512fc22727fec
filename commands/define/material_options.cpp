#include "commands/define/material_options.hpp"

#include "commands/mesh_options.hpp"
#include "mesh/topology/selection.hpp"
#include "model/results/results.hpp"
#include "physics/declared.hpp"

namespace femish::commands {
namespace {

std::vector<const Property*> offered_properties() {
  std::vector<const Property*> all;
  for (const Equation* equation : equations_in_order()) {
    for (const Property* property : equation->properties) {
      if (!property->help.empty() && std::ranges::count(all, property) == 0)
        all.push_back(property);
    }
  }
  return all;
}

// The equation's own property of this name.
const Property& property_in(const Equation& equation, const Property& offered) {
  const auto own = std::ranges::find(equation.properties, offered.keyword, &Property::keyword);
  if (own != equation.properties.end()) return **own;
  const std::vector<const Equation*> all = equations_in_order();
  const Equation* other =
      *std::ranges::find_if(all, [&](const Equation* each) { return each->has(offered); });
  throw Error(fmt::format("The equation {} has no {}", equation.name(), offered.name()))
      .to_fix(fmt::format(
          "leave it out; name another problem with: class N; or first: fem define equation;c {}",
          other->name()));
}

}  // namespace

std::vector<Option> material_options() {
  std::vector<Option> options;
  for (const Property* property : offered_properties())
    options.push_back(
        {property->keyword, Takes::expression, property->values, property->help, "c"});
  return options;
}

std::vector<Expression> material_values(const Mesh& mesh, const Arguments& arguments,
                                        std::string_view option, bool is_list) {
  const std::string text = arguments.text(option);
  const std::vector<std::string> fields = field_names(mesh);
  try {
    return is_list ? parse_expressions(text, fields) : std::vector{Expression(text, fields)};
  } catch (Error& error) {
    if (option == "temperature" || lower_case(text).find("field") != std::string::npos) {
      error.add_cause(fields.empty()
                          ? "To name a solution as field_1, first: fem update field from "
                            "solution"
                          : "The field variables are " + joined(fields, ", ") + ".");
    }
    throw;
  }
}

MaterialEdit material_edit(const Mesh& mesh, const Arguments& arguments, Problem& problem) {
  static const std::vector<const Property*> offered = offered_properties();
  std::vector<const Property*> named = offered;
  std::erase_if(named, [&](const Property* property) { return !arguments.has(property->name()); });
  if (named.empty()) {
    std::vector<std::string> names;
    for (const Property* property : offered) {
      if (problem.equation->has(*property)) names.push_back(property->name());
    }
    throw Error("No material parameter is given")
        .to_fix("write NAME VALUE for any of: " + joined(names, ", "));
  }

  std::vector<MaterialChange> changes;
  for (const Property* property : named) {
    std::vector<Expression> values = material_values(mesh, arguments, property->name(),
                                                     property->shape != Property::Shape::scalar);
    changes.push_back({mesh, problem, property_in(*problem.equation, *property), std::move(values),
                       arguments.has("elements"), named});
    changes.back().check();
  }
  if (!arguments.has("elements")) return {problem, changes, {}};
  const std::string list = arguments.text("elements");
  return {problem, changes, not_empty(select_elements(mesh, list), list)};
}

}  // namespace femish::commands
