#include "mesh/topology/lines.hpp"
#include "commands/commands.hpp"
#include "commands/mesh_options.hpp"
#include "formats/mesh_listing.hpp"
#include "mesh/topology/selection.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  const Lines lines(mesh);
  std::vector<Index> chosen =
      arguments.has("lines") ? ascending(select_lines(lines.size(), arguments.integers("lines")))
                             : first_indices(lines.size());
  if (arguments.has("region") || !arguments.has("lines")) {
    const std::vector<int> regions = chosen_regions(mesh, arguments);
    std::erase_if(chosen, [&](Index line) {
      return std::ranges::count(regions, mesh.elements.region_of(lines[line].element)) == 0;
    });
  }
  session.list(arguments, [&](const TextSink& sink) {
    femish::list_lines(sink, mesh, lines, chosen, arguments.has("total"));
  });
}

}  // namespace

Command list_lines() {
  return {.words = "fem list lines",
          .summary = "Show the lines' numbers, nodes, lengths and scale factors",
          .stage = "LILINE",
          .file = listing_file("opline"),
          .options =
              {
                  {"l[ines]", Takes::integers, "NUMBERS", "which; all by default"},
                  {"t[otal]", Takes::nothing, "", "only their count and length"},
                  regions_option,
              },
          .cmiss_options = "g[roups]",
          .example = "fem list lines lines 1..4",
          .action = run};
}

}  // namespace femish::commands
