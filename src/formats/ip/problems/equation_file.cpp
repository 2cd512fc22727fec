#include <fmt/core.h>

#include <algorithm>

#include "formats/ip/list_loop.hpp"
#include "formats/ip/node_lists.hpp"
#include "formats/ip/problems/equation_questions.hpp"
#include "formats/ip/problems/problem_files.hpp"
#include "physics/declared.hpp"
#include "physics/elastic/hooke.hpp"

namespace femish {
namespace {

enum ElementType { solid = 9, plane_stress = 11, plane_strain };

// Null if femish lacks it.
const Equation* equation_for(const cm::Choice& choice) {
  const auto found = std::ranges::find(declared_equations(), choice, &Equation::in_cm);
  return found == declared_equations().end() ? nullptr : &*found;
}

Menu equation_menu(int analysis) {
  if (analysis == cm::Choice::time_integration) {
    return {.label = "Specify equation",
            .options = {"Linear elasticity", "Finite elasticity", "Advection-diffusion",
                        "Wave equation", "Navier-Stokes equations", "Bio-heat transfer",
                        "*Maxwells equations", "Huygens activation", "Cellular based modelling",
                        "Oxygen transport", "Pulmonary transport", ""}};
  }
  if (analysis == cm::Choice::modal_analysis) {
    return {"Specify equation",
            {"Linear elasticity", "", "Laplace equation", "Helmholtz equation", "div(k.grad(u))=f",
             "Linear 2nd order elliptic", "Biharmonic equation", "Vocal tract equations", ""}};
  }
  return {"Specify equation",
          {"Linear elasticity", "Finite elasticity", "Laplace equation", "Helmholtz equation",
           "div(k.grad(u))=f", "Linear 2nd order elliptic", "Maxwells equations", "Fluid mechanics",
           "Oxygen transport"}};
}

Error lacking(const Menu& menu, int choice, std::string_view context = "") {
  return not_implemented(
      fmt::format("({}) \"{}\"{}", choice, menu.options[choice - menu.first], context),
      "menu choice");
}

// Refuses any choice past the first `known`.
int ask_among_first(Dialogue& dialogue, const Menu& menu, int known, int present) {
  dialogue.ask(menu, present);
  if (present > known) throw lacking(menu, present);
  return present;
}

void ask_scalar_kind(Dialogue& dialogue, Problem& problem) {
  if (problem.equation->in_cm == cm::laplace) {
    const Menu menu{"Specify equation",
                    {"Standard Laplace", "Generalised Laplace", "Potential flow around aerofoil",
                     "Unused", "Unused"}};
    bool& is_standard = problem.from_file.is_standard_laplace;
    is_standard = ask_among_first(dialogue, menu, 2, is_standard ? 1 : 2) == 1;
  } else if (problem.equation->in_cm == cm::poisson) {
    ask_among_first(dialogue, {"Specify form of f", {"f=General", "f=-div(s.grad(g))", "Unused"}},
                    1, 1);
  } else if (!problem.is_transient()) {
    const Menu menu{"Specify equation", {"Standard Helmholtz", "Modified Helmholtz (Yukawa)"}};
    cm::Choice choice = problem.equation->in_cm;
    choice.variant = ask_among_first(dialogue, menu, 2, choice.variant);
    problem.equation = equation_for(choice);
  }
}

Index type_of(const Problem& problem) {
  return problem.plane == Plane::stress   ? plane_stress
         : problem.plane == Plane::strain ? plane_strain
                                          : solid;
}

void ask_element_types(Dialogue& dialogue, const Mesh& mesh, Problem& problem) {
  for (const std::string_view line :
       {"Enter element type:",
        "  (1) Truss or cable      (5) Membrane            ( 9) 3-dimensional",
        "  (2) Batten              (6) Plate (Kirchhoff)   (10) Tank Bottom",
        "  (3) Beam  (Kirchhoff)   (7) Shell               (11) Plane stress",
        "  (4) Link                (8) Shell/Fluid I-face  (12) Plane strain", ""})
    dialogue.line(line);

  const std::vector<Index> elements = elements_of_region(mesh, problem.region);
  std::vector<bool> has_type(mesh.elements.size());
  std::optional<Index> common;
  ask_lists(
      dialogue, element_loop(mesh, problem.region), elements, [&](std::span<const Index> list) {
        Index type = type_of(problem);
        dialogue.ask({.label = "Element type is",
                      .fallback = common.value_or(mesh.nodes.coordinate_count == 3 ? solid : 1),
                      .least = 1,
                      .most = 12,
                      .width = 3},
                     type);
        if (type != solid && type < plane_stress) {
          throw not_implemented(fmt::format("Element type {}", type), "menu choice")
              .to_fix("use 9 (3-dimensional), 11 (plane stress) or 12 (plane strain)");
        }
        if (common && type != common)
          throw not_implemented("A region with elements of several types");
        if ((type == solid ? 3 : 2) != mesh.nodes.coordinate_count) {
          throw Error(fmt::format("Element type {} does not suit {} coordinates", type,
                                  mesh.nodes.coordinate_count))
              .to_fix("use 9 with three, and 11 or 12 with two");
        }
        common = type;
        for (const Index element : list) has_type[element] = true;
      });
  if (!common && mesh.nodes.coordinate_count > 1) {
    common = mesh.nodes.coordinate_count == 3 ? solid : plane_stress;
    dialogue.remark(fmt::format("No element has a type, so all take type {}", *common));
    has_type.flip();
  }
  for (const Index element : elements) {
    if (has_type[element]) continue;
    throw Error(fmt::format("Element {} has no type", mesh.elements.numbers[element]))
        .to_fix("list every element of the region");
  }
  problem.plane = common == plane_stress   ? Plane::stress
                  : common == plane_strain ? Plane::strain
                                           : Plane::none;
  problem.component_count = mesh.nodes.coordinate_count;
}

void ask_thermal_strain(Dialogue& dialogue, Problem& problem) {
  const Material& material = problem.materials[0];
  int choice =
      problem.from_file.has_thermal_strain || !is_zero(material[properties::expansion]) ? 1 : 0;
  dialogue.ask({.label = "Specify whether the thermal strain effects are",
                .options = {"Not included", "Included as fixed initial strain",
                            "Included but constrained by displacement b.c.s",
                            "Included with full coupling to mechanics"},
                .first = 0,
                .fallback = 0,
                .manner = new_paragraph},
               choice);
  dialogue.line("");
  problem.from_file.has_thermal_strain = choice != 0;
}

// The first component's basis serves for all, as in cm.
void ask_displacement_basis(Dialogue& dialogue, const Mesh& mesh, Problem& problem) {
  const std::vector<Index> elements = elements_of_region(mesh, problem.region);
  Index present = problem.basis_in(mesh, elements.front());
  if (dialogue.is_writing() && std::ranges::any_of(elements, [&](Index element) {
        return problem.basis_in(mesh, element) != present;
      }))
    throw inexpressible(equation_format, "linear elasticity on elements of several bases");
  dialogue.line(element_type_name(problem.plane));
  for (int component = 0; component < problem.component_count; ++component) {
    Index number = present + 1;
    const std::string label = fmt::format("Enter basis function type number for {} displ. cpt.",
                                          std::array{"1st", "2nd", "3rd"}[component]);
    dialogue.ask({.label = label,
                  .fallback = number,
                  .least = 1,
                  .most = size_of(mesh.bases),
                  .shown_fallback = "OMIT"},
                 number);
    if (component == 0) present = number - 1;
    if (number != present + 1)
      dialogue.remark("The first component's basis serves for all, as in cm");
  }
  require_basis_fits(mesh, elements, present);
  problem.bases.assign(mesh.elements.size(), present);
}

void ask_variable_count(Dialogue& dialogue, Problem& problem) {
  ask_time_variation(dialogue, "Are any equation coeffs time-varying",
                     "Specify whether these coeffs are", "IPEQUA");
  Index count = problem.component_count;
  dialogue.ask(
      {.label = "Specify the number of dependent variables", .least = 1, .most = 99, .width = 5},
      count);
  problem.component_count = count;
  problem.materials.resize(count);
}

void ask_scalar_bases(Dialogue& dialogue, const Mesh& mesh, Problem& problem) {
  for (int variable = 0; variable < problem.component_count; ++variable) {
    std::vector<Index> bases = problem.bases;
    ask_variable_bases(dialogue, mesh, problem.region, variable, /*asks_each_element=*/false,
                       bases);
    if (variable > 0 && bases != problem.bases)
      throw not_implemented("Dependent variables on different bases");
    problem.bases = std::move(bases);
  }
  for (const Index element : elements_of_region(mesh, problem.region))
    require_basis_fits(mesh, {&element, 1}, problem.bases[element]);
  for (int variable = 0;
       variable < problem.component_count && !mesh.regions[problem.region].ties_versions;
       ++variable) {
    Index versions = 1;
    dialogue.ask({.label = fmt::format("The max # of versions of variable {} is", variable + 1),
                  .least = 1,
                  .manner = if_present},
                 versions);
    if (versions > 1) throw not_implemented("A dependent variable with versions of its own");
  }
}

void ask_storage(Dialogue& dialogue, Problem& problem) {
  bool is_direct = false;
  if (!problem.is_transient() && !problem.is_vibration()) {
    dialogue.ask({"Do you want to assemble directly to the solution matrices",
                  {.after_blank_line = true, .optional = true}},
                 is_direct);
  }
  problem.from_file.is_sparse = ask_sparse_storage(dialogue, problem.from_file.is_sparse);
}

}  // namespace

Error inexpressible(IpFormat format, std::string_view what) {
  return Error(fmt::format("An .{} file cannot express {}", format.extension, what))
      .because("No file is written, since it would describe another problem.")
      .to_fix("keep the ;c command in your script");
}

void require_in_cm(const Problem& problem, IpFormat format) {
  if (problem.equation->in_cm.analysis != cm::Choice::none) return;
  throw Error(fmt::format("cm has no equation {}, so there is no .{} for it",
                          problem.equation->name(), format.extension))
      .to_fix("use the ;c form of the command");
}

std::string_view element_type_name(Plane plane) {
  return std::array{"3D elasticity elements", "Plane stress elements",
                    "Plane strain elements"}[static_cast<int>(plane)];
}

void ask_time_variation(Dialogue& dialogue, std::string_view question, std::string_view header,
                        std::string_view file) {
  bool varies = false;
  dialogue.ask(YesNoQuestion{question}, varies);
  if (!varies) return;
  const std::string routine = fmt::format("Defined in subroutine USER_{}", file);
  const std::string series = fmt::format("Read from File.{}_time at each time step", file);
  ask_among_first(
      dialogue,
      {.label = header,
       .options = {"Constant with respect to time", routine, series, "Defined by a time variable"},
       .manner = new_paragraph},
      1, 1);
}

void ask_equation_kind(Dialogue& dialogue, Problem& problem) {
  const cm::Choice present = dialogue.is_writing() ? problem.equation->in_cm : cm::poisson;
  if (dialogue.is_writing()) require_in_cm(problem, equation_format);
  const Menu analyses{"Specify whether",
                      {"Static analysis", "Time integration", "Modal analysis",
                       "Quasi-static analysis", "Wavefront path analysis", "Buckling analysis"}};
  const int analysis =
      ask_among_first(dialogue, analyses, cm::Choice::modal_analysis, present.analysis);
  const Menu equations = equation_menu(analysis);
  int number = present.number;
  dialogue.ask(equations, number);
  if (!dialogue.is_writing()) problem.equation = equation_for({analysis, number});
  if (problem.equation != nullptr) return;
  throw lacking(equations, number, fmt::format(" under \"{}\"", analyses.options[analysis - 1]));
}

void equation_dialogue(Dialogue& dialogue, const Mesh& mesh, bool is_last_region,
                       Problem& problem) {
  if (problem.five_point) throw inexpressible(equation_format, "five_point");
  if (problem.moves_body()) {
    if (dialogue.is_writing() && problem.plane == Plane::none && problem.component_count < 3)
      throw inexpressible(equation_format,
                          problem.component_count == 1 ? "a bar" : "axisymmetric elasticity");
    ask_element_types(dialogue, mesh, problem);
    ask_thermal_strain(dialogue, problem);
  } else {
    ask_scalar_kind(dialogue, problem);
  }
  ask_solution_method(dialogue);
  ask_linearity(dialogue, /*is_nonlinear=*/false);
  if (problem.is_transient()) ask_variable_count(dialogue, problem);
  (problem.moves_body() ? ask_displacement_basis : ask_scalar_bases)(dialogue, mesh, problem);
  if (is_last_region) ask_storage(dialogue, problem);
  if (problem.equation->in_cm == cm::linear_elasticity && problem.component_count == 3)
    ask_contact(dialogue);

  const auto is_geometric = [&](Index element) {
    return problem.bases[element] == mesh.elements.bases[element];
  };
  if (std::ranges::all_of(elements_of_region(mesh, problem.region), is_geometric))
    problem.bases.clear();
}

}  // namespace femish
