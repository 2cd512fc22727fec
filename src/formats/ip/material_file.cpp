#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/ip/coefficient_questions.hpp"
#include "formats/ip/problem_files.hpp"
#include "mesh/regions.hpp"
#include "physics/hooke.hpp"

namespace femish {
namespace {

using Family = CoefficientQuestion::Family;
using Property = Material::Property;

// cm takes a density in kg/m^3 beside moduli in GPa, and a volumetric coefficient of expansion.
constexpr double density_unit = 1e-3;
constexpr double expansion_unit = 1.0 / 3;

bool has_cartesian_axes(const Mesh& mesh, int region) {
  ElementMap map(mesh);
  for (const Index element : elements_of_region(mesh, region)) {
    map.move_to(element);
    for (const Axes& axes : material_axes(map)) {
      for (int i = 0; i < mesh.nodes.coordinate_count; ++i) {
        if (!(axes[i][i] > 1 - 1e-14)) return false;
      }
    }
  }
  return true;
}

void refuse_if(bool is_present, std::string_view what) {
  if (is_present) throw inexpressible(material_format, what);
}

void check_expressible(const Mesh& mesh, const Problem& problem, const Material& material) {
  const bool conducts_plainly =
      material.conductivity.size() == 1 && material.conductivity[0].constant() == 1;
  if (problem.equation == Equation::helmholtz || problem.equation == Equation::yukawa) {
    refuse_if(!is_zero(material.source), "a source in this equation");
    refuse_if(!conducts_plainly, "a conductivity in this equation");
  }
  refuse_if(problem.from_file.is_standard_laplace && !conducts_plainly,
            "a conductivity in the standard Laplace equation");
  refuse_if(problem.equation == Equation::laplace && material.conductivity.size() > 1 &&
                mesh.nodes.fibres.empty(),
            "an anisotropic conductivity in Laplace's equation without fibres");
  refuse_if(!material.is_velocity_along_axes && !is_zero(material.velocity) &&
                !has_cartesian_axes(mesh, problem.region),
            "a Cartesian velocity where the material axes are not x, y and z");
  refuse_if(!problem.has_element_axes(mesh) && material.conductivity.size() > 1 &&
                !has_cartesian_axes(mesh, problem.region),
            "conductivities along x, y and z where the elements' xi do not follow them");
  refuse_if(!is_zero(material.body_force), "a body_force");
  refuse_if(material.thickness[0].constant() != 1, "a thickness other than 1");
  refuse_if(material.symmetry == Symmetry::natural &&
                (material.young.size() > 1 || material.poisson_ratio.size() > 1 ||
                 !material.shear_modulus.empty()),
            "an orthotropic material");
  refuse_if(problem.plane != Plane::none && !is_zero(material.expansion),
            "thermal strain in a plane problem");
}

class MaterialDialogue {
 public:
  MaterialDialogue(Dialogue& dialogue, const Mesh& mesh, const Problem& problem, int variable)
      : dialogue_(dialogue),
        mesh_(mesh),
        problem_(problem),
        variable_(variable),
        present_(problem.materials[variable]) {}

  Material ask() && {
    const int dimension = mesh_.nodes.coordinate_count;
    answers_.conductivity.clear();
    if (problem_.equation == Equation::poisson) ask("domain source f", &Material::source);
    if (problem_.equation == Equation::helmholtz) ask("Wave number k", &Material::wave_number, 1);
    if (problem_.equation == Equation::yukawa) ask("s value", &Material::wave_number, 1);
    if (problem_.equation == Equation::diffusion) ask_transport();
    if (problem_.is_elastic()) ask_elastic();
    for (int i = 1; i <= dimension; ++i) {
      if (problem_.equation == Equation::poisson)
        ask(fmt::format("permeability k{0}{0}", i), &Material::conductivity, 1);
      if (problem_.equation == Equation::laplace && !problem_.from_file.is_standard_laplace)
        ask(fmt::format("conductivity s{0}{0}", i), &Material::conductivity, 1);
    }
    settle_conductivity();
    return std::move(answers_);
  }

 private:
  Coefficient ask_coefficient(std::string_view label, Coefficient value, double fallback = 0,
                              std::string_view remark = "") {
    const std::string header =
        problem_.is_elastic() ? fmt::format("Specify whether {} is", label)
        : problem_.component_count > 1
            ? fmt::format("{} for dependent variable {} is", label, variable_ + 1)
            : fmt::format("{} is", label);
    femish::ask_coefficient(dialogue_, mesh_, problem_.region,
                            {problem_.is_elastic() ? Family::linear_elasticity : Family::scalar,
                             header, fallback, remark},
                            value);
    return value;
  }

  // Asks for a property's next component, in a unit of the file's.
  void ask(std::string_view label, Property Material::*property, double fallback = 0,
           double unit = 1, std::string_view remark = "") {
    const Property& present = present_.*property;
    const std::size_t component = (answers_.*property).size();
    const bool is_isotropic = property == &Material::conductivity && present.size() == 1;
    const Coefficient value = is_isotropic                 ? present[0]
                              : component < present.size() ? present[component]
                                                           : Coefficient();
    (answers_.*property)
        .push_back(ask_coefficient(label, value.scaled(1 / unit), fallback, remark).scaled(unit));
  }

  void ask_transport() {
    answers_.capacity.clear();
    answers_.is_velocity_along_axes = true;
    ask("Source term (constant)", &Material::source);
    ask("Source term (linear)", &Material::growth);
    ask("Storage coefficient", &Material::capacity);
    for (int i = 1; i <= mesh_.nodes.coordinate_count; ++i) {
      ask(fmt::format("Diffusion coefficient (fibre_{})", i), &Material::conductivity);
      ask(fmt::format("Mass flow (fibre_{})", i), &Material::velocity);
      ask(fmt::format("Grad Mass flow (fibre_{})", i), &Material::decay);
    }
  }

  void settle_conductivity() {
    Property& conductivity = answers_.conductivity;
    if (conductivity.empty()) conductivity.emplace_back(1.0);
    const bool is_isotropic = std::ranges::all_of(conductivity, [&](const Coefficient& other) {
      return &other == conductivity.data() || other.has_the_numbers_of(conductivity[0]);
    });
    const bool takes_first = problem_.equation == Equation::laplace && mesh_.nodes.fibres.empty();
    if (takes_first && !is_isotropic)
      dialogue_.remark("Without fibres, s11 is the conductivity in every direction, as in cm");
    if (takes_first || is_isotropic) conductivity.resize(1);
  }

  int ask_symmetry() {
    const std::string header =
        fmt::format("Specify whether material for {} is", element_type_name(problem_.plane));
    int choice = std::array{1, 2, 3, 5}[static_cast<int>(present_.symmetry)];
    dialogue_.ask({.label = header,
                   .options = {"Isotropic", "Transversely isotropic wrt Xi_1",
                               "Transversely isotropic wrt Xi_2", "Orthotropic",
                               "Anisotropic (special case)"},
                   .indent = 2,
                   .answer_indent = 3},
                  choice);
    const bool suits = choice == 1 || (choice == 5 ? problem_.plane == Plane::none
                                                   : choice < 4 && problem_.plane == Plane::stress);
    if (suits) return choice;
    throw Error(fmt::format("Material {} has no law for these elements, in cm or here", choice))
        .to_fix(
            "fem define material;c young E1,E2,E3 poisson_ratio N12,N13,N23 shear_modulus "
            "G12,G13,G23");
  }

  void ask_moduli(int choice) {
    if (choice == 1) {
      ask("Youngs mod.   (GPa)", &Material::young, 0, 1,
          "NB. Approx: Steel E=200 GPa, Timber E=10 GPa");
      if (const std::optional<double> young = answers_.young[0].constant(); young && *young <= 0) {
        throw Error(fmt::format("Young's modulus is {:g}, and must be positive", *young))
            .to_fix("give a value above 0");
      }
      ask("Poissons ratio", &Material::poisson_ratio);
      check_poisson_ratio(answers_.poisson_ratio[0].constant().value_or(0), "");
    } else if (choice == 5) {
      answers_.symmetry = Symmetry::cubic;
      for (const std::string_view label : {"c11", "c12", "c44"})
        ask(label, &Material::cubic_moduli);
    } else {
      answers_.symmetry = choice == 2 ? Symmetry::transverse_1 : Symmetry::transverse_2;
      ask("Youngs mod.1  (GPa)", &Material::young);
      ask("Youngs mod.2 (GPa)", &Material::young);
      ask("Shear mod.1   (GPa)", &Material::shear_modulus);
      ask("Poissons ratio 1", &Material::poisson_ratio);
      ask("Poissons ratio 2", &Material::poisson_ratio);
    }
  }

  void ask_elastic() {
    const int choice = ask_symmetry();
    ask_moduli(choice);
    if (problem_.from_file.has_thermal_strain ||
        (dialogue_.is_writing() && !is_zero(present_.expansion))) {
      ask("Coeff. of thermal expansion", &Material::expansion, 0, expansion_unit);
      ask("Temperature (above ambient)", &Material::temperature);
      if (choice == 2 || choice == 3) ask_coefficient("", Coefficient());
    }
    if (problem_.plane != Plane::none) {
      if (!is_zero(answers_.expansion) && !is_zero(answers_.temperature))
        dialogue_.remark(
            "A plane problem's thermal strain is not applied, as in cm; fem define material;c "
            "applies it");
      answers_.expansion.clear();
      for (const std::string_view label : {"1st load component", "2nd load component"}) {
        if (!ask_coefficient(label, Coefficient()).is_zero())
          dialogue_.remark(
              "This load is not applied, as in cm; fem define material;c body_force applies one");
      }
    }
    ask("Density (kg/m^3)", &Material::density, 0, density_unit);
  }

  Dialogue& dialogue_;
  const Mesh& mesh_;
  const Problem& problem_;
  int variable_;
  const Material& present_;
  Material answers_;
};

}  // namespace

void material_dialogue(Dialogue& dialogue, const Mesh& mesh, Problem& problem) {
  if (problem.equation == Equation::diffusion) {
    ask_time_variation(dialogue, "Are any material parameters time-varying",
                       "Specify whether these coefficients are", "IPMATE");
  }
  for (int variable = 0; variable < size_of(problem.materials); ++variable) {
    if (dialogue.is_writing()) check_expressible(mesh, problem, problem.materials[variable]);
    problem.materials[variable] = MaterialDialogue(dialogue, mesh, problem, variable).ask();
  }
  if (dialogue.comes_next("") && !dialogue.comes_next("Region number"))
    dialogue.remark("The file goes on past this equation's last parameter; the rest is not read");
}

}  // namespace femish
