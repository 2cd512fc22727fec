#include "commands/commands.hpp"
#include "commands/ip_exchange.hpp"
#include "commands/mesh_commit.hpp"
#include "core/marks.hpp"
#include "formats/ip/geometry/geometry_files.hpp"
#include "mesh/geometry/scale_factors.hpp"

namespace femish::commands {
namespace {

// Factors are found line by line, and regions may share lines. Only the chosen elements take them.
void adopt(Session& session, Mesh draft, std::span<const Index> elements) {
  update_scale_factors(draft);
  const std::vector<bool> is_chosen = marked(elements, draft.elements.size());
  for (Index basis = 0; basis < size_of(draft.elements.scale_factors); ++basis) {
    Lists<double> factors;
    for (Index element = 0; element < draft.elements.size(); ++element) {
      const Mesh& source = is_chosen[element] ? draft : session.model->mesh;
      factors.append_at(element, source.elements.scale_factors_for(basis, element));
    }
    draft.elements.scale_factors[basis] = std::move(factors);
  }
  commit_reshaped(session, std::move(draft));
}

void run(Session& session, const Arguments& arguments) {
  session.model->require_elements();
  Mesh draft = session.model->mesh;
  const std::vector<int> regions = arguments.has("region") ? chosen_regions(draft, arguments)
                                                           : first_indices(size_of(draft.regions));
  const std::vector<Index> elements = elements_of_regions(draft, regions);
  if (arguments.mode() == 'c') return adopt(session, std::move(draft), elements);
  const auto maps_lines = [&](int region) { return draft.regions[region].maps_lines; };
  if (arguments.has("mapping") && !maps_lines(0) && std::ranges::none_of(regions, maps_lines)) {
    throw Error("The coordinates do not allow lines to be mapped")
        .to_fix("answer Y to \"in lines\" in the .ipcoor");
  }
  const auto format = arguments.has("mapping") ? line_mappings_dialogue : lines_dialogue;
  exchange(
      session, arguments, lines_format,
      [&](Dialogue& dialogue) { in_stage("IPLINE", [&] { format(dialogue, draft, elements); }); },
      [&] { adopt(session, std::move(draft), elements); });
}

}  // namespace

Command define_lines() {
  return {.words = "fem define lines",
          .summary = "Read, write or calculate the scale factors",
          .stage = "DELINE",
          .modes = "cdlprw",
          .file = data_file("ipline"),
          .options =
              {
                  {"m[apping]", Takes::nothing, "", "the file says which lines are others reversed",
                   "dlprw"},
                  {"r[egion]", Takes::word, "LIST|all", "which regions; all by default"},
              },
          .details =
              "The file holds the factors of the bases that read them in. The "
              "other bases' are calculated afresh. What it holds for other regions is passed over.",
          .example = "fem define lines;c",
          .action = run};
}

}  // namespace femish::commands
