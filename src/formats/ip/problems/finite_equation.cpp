#include <fmt/core.h>

#include "formats/ip/problems/equation_questions.hpp"
#include "formats/ip/problems/finite_files.hpp"

namespace femish::finite {
namespace {

Error lacking(const Menu& menu, int choice) {
  return not_implemented(fmt::format("Finite elasticity with \"{}\"", menu.options[choice - 1]),
                         "menu choice");
}

// A file that was once for an incompressible material keeps its pressure's basis.
void pass_pressure_basis(Dialogue& dialogue) {
  constexpr std::string_view title = "Is the basis function type for dependent variable 4";
  if (!dialogue.comes_next(title)) return;
  dialogue.line(title);
  dialogue.line("different in each element");
  dialogue.line("The basis type number is");
}

}  // namespace

void equation_dialogue(Dialogue& dialogue, const Mesh& mesh, Formulation& formulation) {
  const Menu types{.label = "Specify problem type",
                   .options = {"Plane stress", "Plane strain", "3-dimensional", "Membrane theory",
                               "String theory", "*Shell theory"},
                   .fallback = 3,
                   .shown_fallback = "1"};
  int type = 3;
  dialogue.ask(types, type);
  if (type != 3) throw lacking(types, type).to_fix("use 3-dimensional elements");

  // cm solves for the deformed coordinates, whichever is chosen.
  int variables = 1;
  dialogue.ask(Menu{"Specify whether the dependent variables are",
                    {"Geometric coordinates", "Displacements"}},
               variables);
  ask_solution_method(dialogue);
  ask_linearity(dialogue, true);

  const Menu kinds{.label = "Specify whether the material is",
                   .options = {"Compressible", "Incompressible", "Incomp + fluid",
                               "Compressible + fluid", "Incomp + inextensible",
                               "Compressible + fluid for lung", "Compressible + face pressure bcs"},
                   .fallback = 2};
  auto kind = static_cast<int>(formulation.kind);
  dialogue.ask(kinds, kind);
  if (kind != 1 && kind != 2 && kind != 6) throw lacking(kinds, kind).to_fix("choose 1, 2 or 6");
  formulation.kind = static_cast<Formulation::Kind>(kind);

  for (int variable = 0; variable < formulation.variable_count(); ++variable) {
    ask_variable_bases(dialogue, mesh, formulation.region, variable, true,
                       formulation.bases[variable]);
  }
  if (formulation.variable_count() == 3) pass_pressure_basis(dialogue);
}

}  // namespace femish::finite
