#include "mesh/geometry/scale_factors.hpp"

#include "commands/commands.hpp"
#include "commands/mesh_commit.hpp"
#include "mesh/editing/nodal_derivatives.hpp"

namespace femish::commands {
namespace {

// Regions may share lines and bases, so the factors belong to them all.
void run(Session& session, const Arguments& arguments) {
  session.model->require_elements();
  Mesh draft = session.model->mesh;
  const std::vector<Index> nodes = nodes_of_regions(draft, chosen_regions(draft, arguments));
  Index passed_over = 0;
  if (arguments.has("unit")) {
    refuse_options(arguments, "normalise estimate", "unit");
    change_to_unit_factors(draft);
  } else if (arguments.has("normalise")) {
    passed_over = normalise_derivatives(draft, nodes);
  } else {
    femish::update_scale_factors(draft);
  }
  commit_reshaped(session, std::move(draft));
  if (passed_over == 0) return;
  session.warn(fmt::format(
      "{} of the nodes are not normalised, as their coordinates differ in derivatives or versions",
      passed_over));
}

}  // namespace

Command update_scale_factors() {
  return {
      .words = "fem update scale_factors",
      .summary = "Calculate the scale factors from the nodes as they are now",
      .stage = "UPSCAL",
      .options =
          {
              {"n[ormalise]", Takes::nothing, "", "first give first derivatives unit length"},
              {"u[nit]", Takes::nothing, "", "move the factors into the derivatives instead"},
              {"e[stimate]", Takes::nothing, "", "start from fresh estimates, as always"},
              regions_option,
          },
      .details = "The factors of every region are updated; region chooses the nodes to normalise.",
      .example = "fem update scale_factors normalise",
      .action = run};
}

}  // namespace femish::commands
