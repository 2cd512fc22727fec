#include "commands/commands.hpp"
#include "commands/mesh_steps.hpp"
#include "commands/update/substitution_options.hpp"

namespace femish::commands {
namespace {

constexpr int most_fields = 99;

void run(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  model.require_nodes();
  const Quantity quantity = source_of(arguments);
  if (quantity == Quantity::solution && arguments.has("region"))
    model.choose_region(chosen_region(model.mesh, arguments));
  const Mesh source = as_fields(model, quantity);
  Mesh draft = model.mesh;
  substitute_fields(draft, source, substitution_of(arguments, source, most_fields),
                    chosen_nodes(draft, arguments, "nodes"),
                    chosen_elements(draft, arguments, "elements"));
  model.annotate_mesh(std::move(draft));
}

}  // namespace

Command update_field() {
  return {.words = "fem update field",
          .summary = "Copy or add the coordinates, the solution or other variables to the field",
          .stage = "UPFIEL",
          .options = substitution_options(regions_option),
          .cmiss_options = "m[ultiply] d[ivide]",
          .details = "A field variable that is new takes its source's bases and versions.",
          .example = "fem update field from geometry",
          .action = run};
}

}  // namespace femish::commands
