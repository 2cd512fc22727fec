#include "commands/commands.hpp"
#include "commands/ex_options.hpp"
#include "commands/export/ex_results.hpp"
#include "commands/mesh_options.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  session.model->require_elements();
  const std::optional<ResultMesh> results = chosen_results(session, arguments);
  const Mesh& mesh = results ? results->mesh : session.model->mesh;
  std::vector<Index> members = chosen_elements(mesh, arguments, "elements");
  if (arguments.has("offset")) {
    const std::string remark = "The option \"offset\" has no effect on elements, as in cm";
    if (session.strict) throw Error(remark).to_fix("write offset_elem");
    session.warn(remark + "; write offset_elem");
  }

  RegionSet regions = 0;
  std::vector<Index> element_numbers;
  std::vector<Index> node_numbers;
  for (const Index element : members) {
    regions |= static_cast<RegionSet>(1U << mesh.elements.region_of(element));
    element_numbers.push_back(mesh.elements.numbers[element]);
    for (Index basis = 0; basis < size_of(mesh.bases); ++basis) {
      const std::span<const Index> nodes = mesh.elements.nodes_for(basis, element);
      if (nodes.empty()) continue;
      const auto [lowest, highest] = std::ranges::minmax(nodes);
      node_numbers.insert(node_numbers.end(),
                          {mesh.nodes.numbers[lowest], mesh.nodes.numbers[highest]});
    }
  }
  const Index offset = ex_offset(arguments, "offset_elements", 0, element_numbers);
  const ExOffsets offsets{.node = ex_offset(arguments, "offset_nodes", offset, node_numbers),
                          .line = arguments.integer_or("offset_lines", offset),
                          .face = arguments.integer_or("offset_faces", offset),
                          .element = offset};
  ExGroup group =
      ex_group(session, arguments, std::move(members), mesh.elements.numbers, offset, regions);
  if (results) group.fields = results->fields;
  write_file(session.files.for_writing(arguments),
             [&](const TextSink& sink) { write_exelem(sink, mesh, group, offsets); });
}

}  // namespace

Command export_elements() {
  return {.words = "fem export elements",
          .summary = "Write the elements, with their lines and faces, for cmgui or Zinc",
          .stage = "EXELEM",
          .file = data_file("exelem"),
          .options = with_result_options(
              {ex_name_option,
               regions_option,
               {"e[lements]", Takes::elements, "LIST", "only these, in this order"},
               {"offset_e[lements]", Takes::integer, "N",
                "added to element numbers, and the default of the next three"},
               {"offset_n[odes]", Takes::integer, "N", "added to node numbers"},
               {"offset_l[ines]", Takes::integer, "N", "added to line numbers"},
               {"offset_f[aces]", Takes::integer, "N", "added to face numbers"},
               {"o[ffset]", Takes::integer, "N", "has no effect, as in cm, but a warning"},
               ex_geometry_option,
               ex_autoname_option}),
          .cmiss_options = ex_cmiss_options,
          .example = "fem export elements;heart as heart offset_elem 1000",
          .action = run};
}

}  // namespace femish::commands
