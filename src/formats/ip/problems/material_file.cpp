#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/ip/problems/coefficient_questions.hpp"
#include "formats/ip/problems/problem_files.hpp"
#include "mesh/regions.hpp"
#include "physics/elastic/hooke.hpp"
#include "physics/scalar/scalar_form.hpp"

namespace femish {
namespace {

using Family = CoefficientQuestion::Family;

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
  const bool conducts_plainly = material[properties::conductivity].size() == 1 &&
                                material[properties::conductivity][0].constant() == 1;
  if (problem.equation->in_cm == cm::helmholtz || problem.equation->in_cm == cm::yukawa) {
    refuse_if(!is_zero(material[properties::source]), "a source in this equation");
    refuse_if(!conducts_plainly, "a conductivity in this equation");
  }
  refuse_if(problem.from_file.is_standard_laplace && !conducts_plainly,
            "a conductivity in the standard Laplace equation");
  refuse_if(problem.equation->in_cm == cm::laplace &&
                material[properties::conductivity].size() > 1 && mesh.nodes.fibres.empty(),
            "an anisotropic conductivity in Laplace's equation without fibres");
  refuse_if(!material.has_vectors_along_axes && !is_zero(material[properties::velocity]) &&
                !has_cartesian_axes(mesh, problem.region),
            "a Cartesian velocity where the material axes are not x, y and z");
  refuse_if(!problem.has_element_axes(mesh) && material[properties::conductivity].size() > 1 &&
                !has_cartesian_axes(mesh, problem.region),
            "conductivities along x, y and z where the elements' xi do not follow them");
  refuse_if(!is_zero(material[properties::body_force]), "a body_force");
  refuse_if(material[properties::thickness][0].constant() != 1, "a thickness other than 1");
  refuse_if(
      material.symmetry == Symmetry::natural && (material[properties::young].size() > 1 ||
                                                 material[properties::poisson_ratio].size() > 1 ||
                                                 !material[properties::shear_modulus].empty()),
      "an orthotropic material");
  refuse_if(problem.plane != Plane::none && !is_zero(material[properties::expansion]),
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
    if (problem_.equation->in_cm == cm::poisson) ask("domain source f", properties::source);
    if (problem_.equation->in_cm == cm::helmholtz) ask("Wave number k", properties::wave_number, 1);
    if (problem_.equation->in_cm == cm::yukawa) ask("s value", properties::wave_number, 1);
    if (problem_.is_transient()) ask_transport();
    if (problem_.moves_body()) ask_elastic();
    for (int i = 1; i <= dimension; ++i) {
      if (problem_.equation->in_cm == cm::poisson)
        ask(fmt::format("permeability k{0}{0}", i), properties::conductivity, 1);
      if (problem_.equation->in_cm == cm::laplace && !problem_.from_file.is_standard_laplace)
        ask(fmt::format("conductivity s{0}{0}", i), properties::conductivity, 1);
    }
    settle_conductivity();
    return std::move(answers_);
  }

 private:
  Coefficient ask_coefficient(std::string_view label, Coefficient value, double fallback = 0,
                              std::string_view remark = "") {
    const std::string header =
        problem_.moves_body() ? fmt::format("Specify whether {} is", label)
        : problem_.component_count > 1
            ? fmt::format("{} for dependent variable {} is", label, variable_ + 1)
            : fmt::format("{} is", label);
    femish::ask_coefficient(dialogue_, mesh_, problem_.region,
                            {problem_.moves_body() ? Family::linear_elasticity : Family::scalar,
                             header, fallback, remark},
                            value);
    return value;
  }

  // Asks for a property's next component, in a unit of the file's.
  void ask(std::string_view label, const Property& property, double fallback = 0, double unit = 1,
           std::string_view remark = "") {
    const Components& present = present_[property];
    const std::size_t component = answers_.given[&property].size();
    const bool is_isotropic = &property == &properties::conductivity && present.size() == 1;
    const Coefficient value = is_isotropic                 ? present[0]
                              : component < present.size() ? present[component]
                                                           : Coefficient();
    answers_.given[&property].push_back(
        ask_coefficient(label, value.scaled(1 / unit), fallback, remark).scaled(unit));
  }

  void ask_transport() {
    answers_.has_vectors_along_axes = true;
    ask("Source term (constant)", properties::source);
    ask("Source term (linear)", properties::growth);
    ask("Storage coefficient", properties::capacity);
    for (int i = 1; i <= mesh_.nodes.coordinate_count; ++i) {
      ask(fmt::format("Diffusion coefficient (fibre_{})", i), properties::conductivity);
      ask(fmt::format("Mass flow (fibre_{})", i), properties::velocity);
      ask(fmt::format("Grad Mass flow (fibre_{})", i), properties::decay);
    }
  }

  void settle_conductivity() {
    Components& conductivity = answers_.given[&properties::conductivity];
    if (conductivity.empty()) conductivity.emplace_back(1.0);
    const bool is_isotropic = std::ranges::all_of(conductivity, [&](const Coefficient& other) {
      return &other == conductivity.data() || other.has_the_numbers_of(conductivity[0]);
    });
    const bool takes_first = problem_.equation->in_cm == cm::laplace && mesh_.nodes.fibres.empty();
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
      ask("Youngs mod.   (GPa)", properties::young, 0, 1,
          "NB. Approx: Steel E=200 GPa, Timber E=10 GPa");
      if (const std::optional<double> young = answers_[properties::young][0].constant();
          young && *young <= 0) {
        throw Error(fmt::format("Young's modulus is {:g}, and must be positive", *young))
            .to_fix("give a value above 0");
      }
      ask("Poissons ratio", properties::poisson_ratio);
      check_poisson_ratio(answers_[properties::poisson_ratio][0].constant().value_or(0), "");
    } else if (choice == 5) {
      answers_.symmetry = Symmetry::cubic;
      for (const std::string_view label : {"c11", "c12", "c44"})
        ask(label, properties::cubic_moduli);
    } else {
      answers_.symmetry = choice == 2 ? Symmetry::transverse_1 : Symmetry::transverse_2;
      ask("Youngs mod.1  (GPa)", properties::young);
      ask("Youngs mod.2 (GPa)", properties::young);
      ask("Shear mod.1   (GPa)", properties::shear_modulus);
      ask("Poissons ratio 1", properties::poisson_ratio);
      ask("Poissons ratio 2", properties::poisson_ratio);
    }
  }

  void ask_elastic() {
    const int choice = ask_symmetry();
    ask_moduli(choice);
    if (problem_.from_file.has_thermal_strain ||
        (dialogue_.is_writing() && !is_zero(present_[properties::expansion]))) {
      ask("Coeff. of thermal expansion", properties::expansion, 0, expansion_unit);
      ask("Temperature (above ambient)", properties::temperature);
      if (choice == 2 || choice == 3) ask_coefficient("", Coefficient());
    }
    if (problem_.plane != Plane::none) {
      if (!is_zero(answers_[properties::expansion]) && !is_zero(answers_[properties::temperature]))
        dialogue_.remark(
            "A plane problem's thermal strain is not applied, as in cm; fem define material;c "
            "applies it");
      answers_.given.erase(&properties::expansion);
      for (const std::string_view label : {"1st load component", "2nd load component"}) {
        if (!ask_coefficient(label, Coefficient()).is_zero())
          dialogue_.remark(
              "This load is not applied, as in cm; fem define material;c body_force applies one");
      }
    }
    ask("Density (kg/m^3)", properties::density, 0, density_unit);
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
  require_in_cm(problem, material_format);
  if (problem.is_transient()) {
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
