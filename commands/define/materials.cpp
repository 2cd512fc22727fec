#include "commands/commands.hpp"
#include "commands/mesh_steps.hpp"
#include "commands/problem_steps.hpp"
#include "mesh/selection.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  Problem draft = model.required_problem();
  if (!arguments.has("conductivity") && !arguments.has("source")) {
    throw Error("No material parameter is given")
        .to_fix("write conductivity VALUE, source VALUE, or both");
  }
  const auto assign = [&](Coefficient& coefficient, const Expression& value) {
    if (!arguments.has("elements")) {
      coefficient = Coefficient(value);
      return;
    }
    const std::string list = arguments.text("elements");
    coefficient.set(value, not_empty(select_elements(model.mesh, list), list),
                    model.mesh.elements.size());
  };

  if (arguments.has("conductivity")) {
    const Expression conductivity = arguments.expression("conductivity");
    if (conductivity.is_constant() && !(conductivity({}) > 0)) {
      throw Error(fmt::format("The conductivity is {}, and must be positive", conductivity.text()))
          .to_fix("give a value above 0");
    }
    assign(draft.material.conductivity, conductivity);
  }
  if (arguments.has("source")) {
    const Expression source = arguments.expression("source");
    if (draft.equation == Problem::Equation::laplace &&
        !(source.is_constant() && source({}) == 0)) {
      throw Error("Laplace's equation has no source")
          .to_fix("first: fem define equation;c poisson");
    }
    assign(draft.material.source, source);
  }
  amend_problem(session, std::move(draft), /*changes_equations=*/true);
}

}  // namespace

Command define_materials() {
  return {.words = "fem define materials",
          .summary = "Set the coefficients of the equation",
          .stage = "DEMATE",
          .modes = "c",
          .cmiss_modes = "dlprw",
          .options =
              {
                  {"con[ductivity]", Takes::expression, "VALUE", "k, which must be positive"},
                  {"so[urce]", Takes::expression, "VALUE",
                   "f, for each unit of length, area or volume"},
                  {"e[lements]", Takes::elements, "LIST",
                   "where the values apply; everywhere by default"},
                  region_option,
                  class_option,
              },
          .cmiss_options = "cap[acity] you[ng] poi[sson_ratio] den[sity] bod[y_force]",
          .details = "A coefficient that is not named keeps its value.",
          .example = "fem define material;c conductivity 2 source \"1 + x*y\"",
          .action = run};
}

}  // namespace femish::commands
