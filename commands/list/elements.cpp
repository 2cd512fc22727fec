#include "commands/chosen_problems.hpp"
#include "commands/commands.hpp"
#include "commands/mesh_options.hpp"
#include "commands/option_checks.hpp"
#include "core/marks.hpp"
#include "formats/mesh_listing.hpp"
#include "mesh/geometry/inversion.hpp"
#include "model/finite_elasticity/finite_elasticity.hpp"
#include "shell/interpreter.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  std::optional<Mesh> deformed;
  if (arguments.has("deformed")) {
    Model& model = *session.model;
    if (arguments.has("region")) model.choose_region(chosen_region(model.mesh, arguments));
    deformed = deformed_mesh(model);
    warn_if_stale(session);
  }
  const Mesh& mesh = deformed ? *deformed : session.model->mesh;
  if (arguments.has("groups")) {
    refuse_options(arguments, "elements total deformed", "groups");
    return session.list(arguments, [&](const TextSink& sink) {
      femish::list_groups(sink, mesh.element_groups, mesh.elements.numbers);
    });
  }
  const std::vector<Index> elements =
      without_repeats(chosen_elements(mesh, arguments, "elements"), mesh.elements.size());
  session.list(arguments, [&](const TextSink& sink) {
    const double volume = femish::list_elements(sink, mesh, elements, arguments.has("total"));
    session.interpreter->set_variable("MESH_VOLUME", fmt::format("{}", volume));
  });

  const std::vector<Index> inverted = inverted_among(mesh, elements);
  if (!inverted.empty()) session.warn(describe_inverted(mesh, inverted));
}

}  // namespace

Command list_elements() {
  return {.words = "fem list elements",
          .summary = "Show the elements' nodes and sizes",
          .stage = "LIELEM",
          .file = listing_file("opelem"),
          .options =
              {
                  {"e[lements]", Takes::elements, "LIST", "which; all by default"},
                  {"t[otal]", Takes::nothing, "", "only the totals"},
                  {"g[roups]", Takes::nothing, "", "the element groups instead"},
                  {"d[eformed]", Takes::nothing, "", "as finite elasticity has deformed them"},
                  regions_option,
                  class_option,
              },
          .cmiss_options = "c[avity_volume]",
          .results = "MESH_VOLUME",
          .details = "Sets $MESH_VOLUME to the volume of the 3-D or axisymmetric elements listed.",
          .example = "fem list elements total",
          .action = run};
}

}  // namespace femish::commands
