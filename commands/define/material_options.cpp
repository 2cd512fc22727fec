#include "commands/define/material_options.hpp"

#include "commands/mesh_steps.hpp"
#include "mesh/selection.hpp"
#include "model/results.hpp"
#include "physics/hooke.hpp"

namespace femish::commands {
namespace {

enum class Shape {
  scalar,
  vector,       ///< a component for each coordinate
  directional,  ///< one value, or one for each material axis or pair of axes
};

struct PropertyWord {
  std::string_view keyword;
  Material::Property Material::*property;
  Shape shape;
  bool is_positive;
  std::string_view equations;
  std::string_view values;
  std::string_view help;

  std::string name() const { return Keyword(keyword).word; }
};

constexpr std::string_view elastic = "elasticity modal";

// clang-format off
constexpr auto property_words = std::to_array<PropertyWord>({
    {"con[ductivity]", &Material::conductivity, Shape::directional, true, "laplace poisson helmholtz yukawa diffusion",
     "K|K1,K2[,K3]", "k, the same every way, or along the fibre, sheet and normal axes"},
    {"so[urce]", &Material::source, Shape::scalar, false, "poisson helmholtz yukawa diffusion",
     "VALUE", "f, for each unit of length, area or volume"},
    {"wav[e_number]", &Material::wave_number, Shape::scalar, false, "helmholtz yukawa",
     "VALUE", "s, in helmholtz and yukawa"},
    {"cap[acity]", &Material::capacity, Shape::scalar, true, "diffusion",
     "VALUE", "c in c (du/dt + w . grad u) - div(k grad u) = f + g u; for heat, density times specific heat"},
    {"vel[ocity]", &Material::velocity, Shape::vector, false, "diffusion", "X[,Y[,Z]]", "w in that equation"},
    {"gro[wth]", &Material::growth, Shape::scalar, false, "diffusion", "VALUE", "g in that equation"},
    {"you[ng]", &Material::young, Shape::directional, true, elastic,
     "E|E1,E2[,E3]", "Young's modulus, or one along each material axis"},
    {"poi[sson_ratio]", &Material::poisson_ratio, Shape::directional, false, elastic,
     "NU|N12,N13,N23", "Nij is the contraction along j for a pull along i"},
    {"she[ar_modulus]", &Material::shear_modulus, Shape::directional, true, elastic,
     "G|G12,G13,G23", "of an orthotropic material"},
    {"den[sity]", &Material::density, Shape::scalar, true, "elasticity modal finite_elasticity",
     "VALUE", "mass for each unit of volume"},
    {"bod[y_force]", &Material::body_force, Shape::vector, false, "elasticity finite_elasticity",
     "X[,Y[,Z]]", "force for each unit of volume"},
    {"exp[ansion]", &Material::expansion, Shape::scalar, false, "elasticity", "VALUE", "linear strain for each degree"},
    {"tem[perature]", &Material::temperature, Shape::scalar, false, "elasticity",
     "VALUE", "above that at which there is no stress"},
    {"thi[ckness]", &Material::thickness, Shape::scalar, true, elastic,
     "VALUE", "of a plane body, or the area of a bar; 1 by default"},
});
// clang-format on

bool is_nothing(const std::vector<Expression>& values) {
  return values.size() == 1 && values[0].is_constant() && values[0]({}) == 0;
}

void check_applies(const PropertyWord& word, const Problem& problem,
                   const std::vector<Expression>& values) {
  const bool is_source = word.property == &Material::source;
  if (problem.equation == Equation::laplace && is_source) {
    if (is_nothing(values)) return;
    throw Error("Laplace's equation has no source").to_fix("first: fem define equation;c poisson");
  }
  if (!is_among(name_of(problem.equation), word.equations)) {
    throw Error(fmt::format("The equation {} has no {}", name_of(problem.equation), word.name()))
        .to_fix(fmt::format(
            "leave it out; name another problem with: class N; or first: fem define equation;c {}",
            split(word.equations).front()));
  }
  if (word.property == &Material::thickness && problem.plane == Plane::none &&
      problem.component_count > 1)
    throw Error("Only a plane body or a bar has a thickness").to_fix("leave it out");
  if (problem.five_point && values.size() > 1)
    throw Error("five_point takes one conductivity")
        .to_fix("use finite elements for an anisotropic one");
}

void check_count(const PropertyWord& word, const Mesh& mesh, const Problem& problem, int count) {
  const int dimension = mesh.nodes.coordinate_count;
  const bool fits =
      word.shape == Shape::vector   ? count == dimension
      : word.shape == Shape::scalar ? count == 1
      : word.property == &Material::conductivity
          ? count == 1 || count == dimension
          : count == 1 || count == 3 ||
                (count == 2 && word.property == &Material::young && problem.plane == Plane::stress);
  if (fits) return;
  throw Error(fmt::format("{} cannot have {} in this {}-D problem", word.name(),
                          counted(count, "value"), dimension))
      .because(word.property == &Material::young && count == 2
                   ? "Only plane stress can do without E3."
                   : "")
      .to_fix(fmt::format("write: {} {}; the decimal mark is a point, not a comma", word.name(),
                          word.values));
}

// A formula is checked where it is evaluated.
void check_values(const PropertyWord& word, const Problem& problem, bool is_isotropic,
                  const std::vector<Expression>& values) {
  for (const Expression& value : values) {
    if (!value.is_constant()) continue;
    const bool may_vanish =
        word.property == &Material::conductivity && problem.equation == Equation::diffusion;
    if (word.is_positive && !(value({}) > 0) && !(may_vanish && value({}) == 0)) {
      throw Error(fmt::format("The {} is {}, and must be positive",
                              word.property == &Material::young ? "Young's modulus" : word.name(),
                              value.text()))
          .to_fix("give a value above 0");
    }
    if (word.property == &Material::poisson_ratio && values.size() == 1 && is_isotropic)
      check_poisson_ratio(value({}), "");
  }
}

// Where the counts differ, the shorter list repeats its last.
void assign_in(std::span<const Index> elements, Index element_count,
               const std::vector<Expression>& values, Material::Property& property) {
  const Coefficient last = property.empty() ? Coefficient() : property.back();
  property.resize(std::max(property.size(), values.size()), last);
  for (std::size_t i = 0; i < property.size(); ++i)
    property[i].set(values[std::min(i, values.size() - 1)], elements, element_count);
}

void assign(const PropertyWord& word, const Mesh& mesh, const Arguments& arguments,
            const std::vector<Expression>& values, Material& material) {
  Material::Property& property = material.*word.property;
  const bool is_velocity = word.property == &Material::velocity;
  const bool is_modulus = word.shape == Shape::directional && word.equations == elastic;
  if ((is_modulus && material.symmetry != Symmetry::natural) ||
      (is_velocity && material.is_velocity_along_axes && arguments.has("elements") &&
       !is_zero(property))) {
    throw Error(fmt::format("This {} cannot be mixed with that of the .ipmate", word.name()))
        .to_fix("edit the file, or start again with: fem define equation;c");
  }
  if (is_velocity) material.is_velocity_along_axes = false;
  if (arguments.has("elements")) {
    const std::string list = arguments.text("elements");
    return assign_in(not_empty(select_elements(mesh, list), list), mesh.elements.size(), values,
                     property);
  }
  property.clear();
  for (const Expression& value : values) property.emplace_back(value);
}

}  // namespace

std::vector<Option> material_options() {
  std::vector<Option> options;
  options.reserve(property_words.size());
  for (const PropertyWord& word : property_words)
    options.push_back({word.keyword, Takes::expression, word.values, word.help, "c"});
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

void assign_material(const Mesh& mesh, const Arguments& arguments, Problem& problem) {
  std::vector<std::string> names;
  bool has_any = false;
  for (const PropertyWord& word : property_words) {
    if (is_among(name_of(problem.equation), word.equations)) names.push_back(word.name());
    if (!arguments.has(word.name())) continue;
    has_any = true;
    const std::vector<Expression> values =
        material_values(mesh, arguments, word.name(), /*is_list=*/word.shape != Shape::scalar);
    check_applies(word, problem, values);
    check_count(word, mesh, problem, size_of(values));
    check_values(word, problem,
                 !arguments.has("shear_modulus") && problem.materials[0].shear_modulus.empty(),
                 values);
    for (Material& material : problem.materials) assign(word, mesh, arguments, values, material);
  }
  if (!has_any)
    throw Error("No material parameter is given")
        .to_fix("write NAME VALUE for any of: " + joined(names, ", "));
}

}  // namespace femish::commands
