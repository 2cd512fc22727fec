#include "commands/commands.hpp"
#include "commands/mesh_options.hpp"
#include "model/finite_elasticity/finite_elasticity.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  FiniteElasticity draft = required_finite_problem(model, "Updating a pressure");
  if (!draft.conditions) {
    throw Error("There are no pressure increments to add")
        .to_fix("first: fem define initial;r;NAME; or use: fem solve increment F");
  }
  const finite::Layout& layout = *draft.layout;
  const Index parameter = arguments.integer_or("auxillary", 1) - 1;
  const double factor = arguments.has("increment") ? arguments.real("increment") : 1;
  const std::vector<Index> elements =
      arguments.has("elements") ? ascending(chosen_elements(model.mesh, arguments, "elements"))
                                : layout.elements();
  bool is_prescribed = false;
  for (const Index element : elements) {
    if (parameter < 0 || parameter >= layout.auxiliary_count(element)) {
      throw Error(fmt::format("Element {} has no auxiliary parameter {}",
                              model.mesh.elements.numbers[element], parameter + 1))
          .to_fix("name one of the pressure basis's, such as that of a xi3 face");
    }
    const Index dof = layout.auxiliary_dof(element, parameter);
    is_prescribed = is_prescribed || draft.conditions->is_prescribed[dof];
    draft.state.values[dof] += factor * draft.conditions->increments[dof];
  }
  amend(model, std::move(draft));
  if (!is_prescribed)
    session.warn("The .ipinit prescribes that parameter in none of these elements");
}

}  // namespace

Command update_pressure() {
  return {
      .words = "fem update pressure",
      .summary = "Add to the pressure on some xi3 faces, without solving",
      .stage = "UPPRES",
      .options =
          {
              {"b[oundary]", Takes::nothing, "", "the applied pressure: the default"},
              {"e[lements]", Takes::elements, "LIST", "which; all by default"},
              {"a[uxillary]", Takes::integer, "N", "the parameter that holds it; 1 by default"},
              {"i[ncrement]", Takes::real, "F", "times its increment in the .ipinit; 1 by default"},
              region_option,
              class_option,
          },
      .details = "Follow it with: fem solve increment 0.",
      .example = "fem update pressure boundary elements 1 auxillary 1 increment 0.5",
      .action = run};
}

}  // namespace femish::commands
