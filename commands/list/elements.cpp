#include "commands/commands.hpp"
#include "formats/mesh_listing.hpp"
#include "mesh/selection.hpp"
#include "shell/interpreter.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  const std::vector<Index> elements =
      select_elements(mesh, arguments.text_or("elements", "all_elements"));
  session.list(arguments, [&](const TextSink& sink) {
    if (arguments.has("groups"))
      return list_groups(sink, mesh.element_groups, mesh.elements.numbers);
    const double volume = femish::list_elements(sink, mesh, elements, arguments.has("total"));
    session.interpreter->set_variable("MESH_VOLUME", fmt::format("{}", volume));
  });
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
                  region_option,
              },
          .cmiss_options = "d[eformed] c[avity_volume]",
          .details = "Sets $MESH_VOLUME to the volume of the 3-D elements listed.",
          .example = "fem list elements total",
          .action = run};
}

}  // namespace femish::commands
