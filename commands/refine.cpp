#include "mesh/editing/refine.hpp"

#include "commands/commands.hpp"
#include "commands/mesh_options.hpp"
#include "commands/option_checks.hpp"

namespace femish::commands {
namespace {

Refinement refinement_of(const Arguments& arguments) {
  Refinement refinement{.times = count_of(arguments, "times", 1, 1),
                        .times_each = count_of(arguments, "ntimes", 1, 1),
                        .zeroes_cross_derivatives = arguments.has("nocross")};
  if (arguments.has("from")) refinement.first_node_number = count_of(arguments, "from", 1, 1);
  if (arguments.has("at")) refinement.at = arguments.real("at");
  if (!(refinement.at >= 1e-9 && refinement.at <= 1 - 1e-9)) {
    throw Error(fmt::format("Elements cannot be split at xi = {}", refinement.at))
        .to_fix("give a value between 0 and 1");
  }
  if (!arguments.has("xi")) return refinement;
  for (const Index direction : not_empty(arguments.integers("xi"), arguments.text("xi"))) {
    if (direction < 1 || direction > 3)
      throw Error(fmt::format("There is no xi{}", direction)).to_fix("give xi from 1 to 3");
    refinement.directions.push_back(direction - 1);
  }
  return refinement;
}

void run(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  model.require_elements();
  const Refinement refinement = refinement_of(arguments);
  const std::vector<Index> elements = not_empty(chosen_elements(model.mesh, arguments, "elements"),
                                                arguments.text_or("elements", "all"));
  Mesh draft = model.mesh;
  std::vector<std::string> doubts;
  const Foresee room = [&](MeshCounts counts) {
    const int share = size_of(draft.regions);
    model.ledger.require({{parameter::nodes_in_region, counts.nodes / share},
                          {parameter::highest_node, counts.nodes},
                          {parameter::elements_in_region, counts.elements / share},
                          {parameter::highest_element, counts.elements}});
  };
  femish::refine(draft, elements, refinement, room,
                 [&](const std::string& doubt) { doubts.push_back(doubt); });
  doubts.push_back(inversion_warning(draft));
  model.replace_mesh(std::move(draft));
  for (const std::string& doubt : doubts) {
    if (!doubt.empty()) session.warn(doubt);
  }
}

}  // namespace

Command refine() {
  return {.words = "fem refine",
          .summary = "Split elements",
          .stage = "REFINE",
          .options =
              {
                  {"x[i]", Takes::integers, "DIRECTIONS", "to split along, in turn; 1 by default"},
                  {"a[t]", Takes::real, "XI", "where; 0.5 by default"},
                  {"e[lements]", Takes::elements, "LIST", "which; all by default"},
                  {"t[imes]", Takes::integer, "N", "repeat, taking all the children last"},
                  {"nt[imes]", Takes::integer, "N", "repeat, taking each child after its parent"},
                  {"f[rom]", Takes::integer, "NODE", "the number of the first new node"},
                  {"no[cross]", Takes::nothing, "", "make the new cross derivatives 0"},
                  regions_option,
              },
          .details =
              "A triangle becomes four and a tetrahedron eight. Fibres, fields and groups "
              "follow; the equation must be defined again.",
          .example = "fem refine xi 1,2",
          .action = run};
}

}  // namespace femish::commands
