#include "commands/commands.hpp"
#include "commands/update/substitution_options.hpp"
#include "fem/problem/problem.hpp"
#include "mesh/regions.hpp"
#include "mesh/topology/selection.hpp"
#include "model/results/result_reader.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  const int region = model.required_problem().region;
  const Mesh source = as_fields(model, source_of(arguments));
  results_of(model).substitute(
      model, source, substitution_of(arguments, source, model.required_problem().component_count),
      arguments.has("nodes") ? select_nodes(model.mesh, arguments.text("nodes"))
                             : nodes_of_region(model.mesh, region));
}

}  // namespace

Command update_solution() {
  return {
      .words = "fem update solution",
      .summary = "Copy or add the field, the coordinates or the fibres to the solution",
      .stage = "UPSOLU",
      .options = substitution_options(region_option),
      .cmiss_options =
          "m[ultiply] d[ivide] co[upled] ca[vity_reference] con[stant] fo[rce] ni[y]=1 iy=1 y z "
          "N us[ing]=so[lve] so[urce_region] av[erage]",
      .details =
          "A finite elastic solution is the deformed coordinates. The next Newton solve, or "
          "a transient one with restart, starts from the new values.",
      .example = "fem update solution substitute field",
      .action = run};
}

}  // namespace femish::commands
