#include <fmt/core.h>

#include "formats/ip/problems/coefficient_questions.hpp"
#include "formats/ip/problems/finite_files.hpp"

namespace femish::finite {
namespace {

enum Argument { invariants = 1, extension_ratios, fibre_strains };

struct Parameter {
  std::string label;
  double fallback = 0;
};

std::vector<Parameter> pole_zero_parameters(bool has_shears) {
  const std::array<std::string_view, 3> axes{"fibre", "sheet", "sheet-normal"};
  std::vector<Parameter> parameters;
  const auto add_term = [&](const std::string& term, double k, double a, double b) {
    parameters.insert(
        parameters.end(),
        {{term + " coefficient (kPa)", k}, {term + " pole", a}, {term + " curvature", b}});
  };
  add_term("fibre axis", 0.2, 0.22, 1);
  add_term("sheet axis", 0.028, 0.681, 5.991);
  add_term("sheet-normal axis", 0.31, 1.037, 0.398);
  if (has_shears) {
    for (const auto& [first, second] : {std::pair{0, 1}, {0, 2}, {1, 2}, {1, 0}, {2, 0}, {2, 1}}) {
      add_term(fmt::format("{} - {} shear", axes[first], axes[second]), 1,
               std::array{0.366, 0.886, 1.183}[first], 2);
    }
  } else {
    // cm asks for these and then ignores them.
    parameters.insert(parameters.end(), {{"fibre angle std dev (degrees)"},
                                         {"sheet angle std dev (degrees)"},
                                         {"sheet-normal std dev 1 (deg.s)"},
                                         {"sheet-normal std dev 2 (deg.s)"}});
  }
  for (const std::string_view axis : axes)
    parameters.push_back({fmt::format("initial {} extension ratio", axis), 1});
  return parameters;
}

class MaterialDialogue {
 public:
  MaterialDialogue(Dialogue& dialogue, const Mesh& mesh, const Formulation& formulation,
                   Material& material)
      : dialogue_(dialogue),
        mesh_(mesh),
        formulation_(formulation),
        material_(material),
        choice_(material.choice ? *material.choice : material.choice.emplace(Material::Choice{})) {}

  void ask() {
    auto axes = static_cast<int>(material_.axes);
    dialogue_.ask(
        {.label = "Stresses in constitutive law are referred to",
         .options = {"Reference (theta) coordinates", "Body (fibre/transverse) coordinates",
                     "Body coordinates with active fibre stress"},
         .fallback = 2},
        axes);
    material_.axes = static_cast<Material::Axes>(axes);

    const Menu kinds{"Specify whether the constitutive law is defined by",
                     {"a Green strain energy function (hyperelastic)",
                      "a stress/strain-rate relation", "Gauss point stresses (grid coupling)"}};
    int kind = 1;
    dialogue_.ask(kinds, kind);
    if (kind != 1) throw lacking(kinds, kind);
    ask_law();

    if (material_.axes == Material::Axes::active_fibres) {
      ask_parameter("stress-free sarcomere extension ratios are", 1, material_.slack_stretch, 4);
      ask_parameter("time delay (in secs) to activation is", 0, material_.activation_delay, 4);
    }
    ask_parameter("the density is", 0, material_.density);
    if (formulation_.kind != Formulation::Kind::lung) return;
    dialogue_.ask(
        {"Specify the limit on ratio of deformed to undeformed volume", 1, "1.0", if_more},
        material_.volume_limit);
    dialogue_.ask({"Specify the penalty stiffness", 1000, "1000", if_more},
                  material_.volume_penalty);
  }

 private:
  static Error lacking(const Menu& menu, int choice) {
    return not_implemented(fmt::format("The material \"{}\"", menu.options[choice - 1]),
                           "menu choice");
  }

  bool is_compressible() const { return formulation_.kind != Formulation::Kind::incompressible; }

  Menu forms() const {
    Menu menu{"Specify the form of strain energy function W"};
    if (choice_.argument == fibre_strains) {
      menu.options = {
          "Polynomial  in fibre and transverse normal strains",
          "Exponential in fibre and transverse strains",
          is_compressible() ? "Linear stress-strain" : "Pole-zero in fibre and transverse strains",
          is_compressible() ? "Unused" : "Fibre in fluid", "Defined in subroutine USER53"};
      menu.fallback = 3;
    } else if (is_compressible()) {
      const bool is_lung = formulation_.kind == Formulation::Kind::lung;
      menu.options = {"Polynomial in the three strain invariants I1,I2,I3", "Blatz-Ko material",
                      is_lung ? "Exponential in three strain invariants I1,I2,I3" : "Unused",
                      "Unused", "Defined in subroutine USER51"};
    } else {
      menu.options = {"Polynomial in I1,I2 (eg Neo-Hookian,Mooney-Rivlin)",
                      "Exponential: a(exp(b(I1-3))-1) (biological tissue)", "Unused", "Unused",
                      "Defined in subroutine USER51"};
    }
    return menu;
  }

  void ask_law() {
    const Menu arguments{
        .label = "Specify whether the strain energy W is given as a function of",
        .options = {"the principal strain invariants", "the principal extension ratios",
                    "the fibre & transverse strains"},
        .fallback = fibre_strains};
    dialogue_.ask(arguments, choice_.argument);
    if (choice_.argument == extension_ratios) throw lacking(arguments, choice_.argument);
    const Menu menu = forms();
    dialogue_.ask(menu, choice_.form);

    const bool is_isotropic = choice_.argument == invariants;
    if (is_isotropic && choice_.form == 1) return ask_polynomial();
    if (is_isotropic && choice_.form == 2 && is_compressible()) {
      return ask_constants(blatz_ko_law(), "Blatz-Ko material parameter {name}", false);
    }
    if (is_isotropic && choice_.form == 2) {
      return ask_constants(exponential_law(), "exponential material parameter", true);
    }
    if (is_isotropic && choice_.form == 3 && formulation_.kind == Formulation::Kind::lung) {
      if (dialogue_.comes_next(count_label)) dialogue_.line(count_label);
      return ask_constants(lung_law(), "exponential material parameter", false);
    }
    if (!is_isotropic && choice_.form == 2 && !is_compressible()) return ask_guccione();
    if (!is_isotropic && choice_.form == 3 && !is_compressible()) return ask_pole_zero();
    throw lacking(menu, choice_.form)
        .because(is_compressible() ? "The equation makes the material compressible." : "");
  }

  void ask_polynomial() {
    for (int i = 0; i < (is_compressible() ? 3 : 2); ++i) {
      dialogue_.ask({.label = fmt::format("Enter the maximum power of I{}", i + 1),
                     .least = 1,
                     .most = 9,
                     .width = 2},
                    choice_.powers[i]);
    }
    if (!is_compressible()) choice_.powers[2] = 0;
    ask_constants(polynomial_law(choice_.powers), "coefficient of {name}", false);
  }

  void ask_guccione() {
    const Menu menu{
        "Specify the form of exponential funtion",
        {"W=C1*exp(Q) where Q=2*C2*(Ef+Es+En)+C3*(Ef^2)+C4*(Es^2+En^2+2*Esn^2)+2*C5*(Efs^2+Enf^2)",
         "Dr J.W. Holmes distributed fibre formulation", "Tong & Fung skin function",
         "W=C1*exp(Q) where Q=C2*Ef^2+C3*Es^2+C4*En^2+2*C5*Efs*Esf+2*C6*Efn*Enf+2*C7*Esn*Ens"}};
    dialogue_.ask(menu, choice_.variant);
    if (choice_.variant != 1 && choice_.variant != 4) throw lacking(menu, choice_.variant);
    ask_constants(choice_.variant == 1 ? guccione_law_with_trace() : orthotropic_law(),
                  "exponential  material parameter {number}", true);
  }

  void ask_pole_zero() {
    dialogue_.ask(Menu{"The shear terms of the pole-zero are",
                       {"Determined using the fibre distribution model", "Input"}},
                  choice_.variant);
    const bool has_shears = choice_.variant == 2;
    const std::vector<Parameter> parameters = pole_zero_parameters(has_shears);
    material_.law = has_shears ? pole_zero_law_with_shears() : pole_zero_law();
    material_.law.has_initial_stretches = true;
    for (std::size_t i = material_.law.parameters.size(); i < parameters.size(); ++i)
      material_.law.parameters.push_back(parameters[i].label);
    ask_count();
    ask_all(parameters);
  }

  // `label` may refer to each parameter's name or number.
  void ask_constants(Law law, std::string_view label, bool is_counted) {
    material_.law = std::move(law);
    if (is_counted) ask_count();
    std::vector<Parameter> parameters;
    for (const std::string& name : material_.law.parameters) {
      parameters.push_back({fmt::format(fmt::runtime(label), fmt::arg("name", name),
                                        fmt::arg("number", parameters.size() + 1))});
    }
    ask_all(parameters);
  }

  void ask_count() {
    const Index needed = size_of(material_.law.parameters);
    Index count = needed;
    dialogue_.ask(
        {.label = count_label, .fallback = needed, .least = needed, .most = 99, .width = 2}, count);
    if (count > needed)
      dialogue_.remark(fmt::format("The law uses only the first {} parameters", needed));
  }

  void ask_all(const std::vector<Parameter>& parameters) {
    material_.constants.resize(parameters.size());
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      ask_parameter(fmt::format("the {} is", parameters[i].label), parameters[i].fallback,
                    material_.constants[i]);
    }
  }

  void ask_parameter(std::string_view subject, double fallback, Coefficient& coefficient,
                     int answer_indent = 0) {
    ask_coefficient(dialogue_, mesh_, formulation_.region,
                    {.family = CoefficientQuestion::Family::finite_elasticity,
                     .header = fmt::format("Specify whether {}", subject),
                     .fallback = fallback,
                     .answer_indent = answer_indent},
                    coefficient);
  }

  static constexpr std::string_view count_label = "Enter the number of constitutive law parameters";

  Dialogue& dialogue_;
  const Mesh& mesh_;
  const Formulation& formulation_;
  Material& material_;
  Material::Choice& choice_;
};

}  // namespace

void material_dialogue(Dialogue& dialogue, const Mesh& mesh, const Formulation& formulation,
                       Material& material) {
  MaterialDialogue(dialogue, mesh, formulation, material).ask();
}

}  // namespace femish::finite
