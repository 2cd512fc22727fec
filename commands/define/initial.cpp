#include "commands/commands.hpp"
#include "commands/mesh_steps.hpp"
#include "commands/problem_steps.hpp"
#include "mesh/selection.hpp"

namespace femish::commands {
namespace {

FixedValue fixed_value(const Mesh& mesh, const Arguments& arguments) {
  const std::string list = arguments.text("nodes");
  FixedValue condition{arguments.expression("fix"), not_empty(select_nodes(mesh, list), list)};
  for (const Index node : condition.nodes) condition.value(mesh.position(node));  // must be finite
  return condition;
}

Flux flux(const Mesh& mesh, const Arguments& arguments) {
  const std::string list = arguments.text("faces");
  return {arguments.expression("flux"), ascending(not_empty(select_faces(mesh, list), list))};
}

void run(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  Problem draft = model.required_problem();
  const bool has_flux = arguments.has("flux") || (arguments.has("faces") && !arguments.has("fix"));
  if (has_flux) draft.fluxes.push_back(flux(model.mesh, arguments));
  if (!has_flux || arguments.has("fix"))
    draft.fixed_values.push_back(fixed_value(model.mesh, arguments));
  if (arguments.has("fix") != arguments.has("nodes") ||
      arguments.has("flux") != arguments.has("faces")) {
    throw Error("fix goes with nodes, and flux with faces").to_fix("give each its own list");
  }
  amend_problem(session, std::move(draft), /*changes_equations=*/has_flux);
}

}  // namespace

Command define_initial() {
  return {
      .words = "fem define initial",
      .summary = "Add a boundary condition",
      .stage = "DEINIT",
      .modes = "c",
      .cmiss_modes = "dglprw",
      .adds = true,
      .options =
          {
              {"fix", Takes::expression, "VALUE", "u; where two conditions meet, the later holds"},
              {"n[odes]", Takes::nodes, "LIST", "where u is fixed"},
              {"fl[ux]", Takes::expression, "VALUE",
               "k du/dn, positive into the domain; fluxes on one face add up"},
              {"fa[ces]", Takes::faces, "GROUPS", "where the flux applies"},
              region_option,
              class_option,
          },
      .cmiss_options = "pre[ssure] tra[ction] for[ce] con[vection] sta[rt] com[ponent]",
      .details = "Each call adds to the last. A boundary with no condition has no flux through it.",
      .example = "fem define initial;c fix 0 nodes boundary",
      .action = run};
}

}  // namespace femish::commands
