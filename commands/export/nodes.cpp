#include <bit>

#include "commands/commands.hpp"
#include "commands/ex_options.hpp"
#include "commands/export/ex_results.hpp"
#include "commands/mesh_options.hpp"

namespace femish::commands {
namespace {

std::optional<int> chosen_version(const Nodes& nodes, std::span<const Index> members,
                                  const Arguments& arguments) {
  if (!arguments.has("version")) return std::nullopt;
  int most = 1;
  for (const Variable variable : nodes.variables()) {
    for (const Index node : members) most = std::max(most, nodes[variable].version_count(node));
  }
  const Index version = arguments.integer("version");
  if (version >= 1 && version <= most) return version - 1;
  throw Error(fmt::format("None of these nodes has a version {}", version))
      .to_fix(fmt::format("choose one from 1 to {}", most));
}

void run(Session& session, const Arguments& arguments) {
  session.model->require_nodes();
  const std::optional<ResultMesh> results = chosen_results(session, arguments);
  const Mesh& mesh = results ? results->mesh : session.model->mesh;
  std::vector<Index> members = chosen_nodes(mesh, arguments, "nodes");

  // A node in several regions counts as in the lowest of those chosen.
  unsigned chosen = 0;
  for (const int region : chosen_regions(mesh, arguments)) chosen |= 1U << region;
  RegionSet regions = 0;
  std::vector<Index> numbers;
  for (const Index node : members) {
    const unsigned own = mesh.nodes.regions_of(node);
    regions |=
        static_cast<RegionSet>(1U << std::countr_zero((own & chosen) != 0 ? own & chosen : own));
    numbers.push_back(mesh.nodes.numbers[node]);
  }

  const Offset offset = ex_offset(arguments, "offset", 0, numbers);
  ExGroup group =
      ex_group(session, arguments, std::move(members), mesh.nodes.numbers, offset, regions);
  if (results) group.fields = results->fields;
  const std::optional<int> version = chosen_version(mesh.nodes, group.members, arguments);
  write_file(session.files.for_writing(arguments),
             [&](const TextSink& sink) { write_exnode(sink, mesh, group, offset, version); });
}

}  // namespace

Command export_nodes() {
  return {.words = "fem export nodes",
          .summary = "Write the nodes for cmgui or Zinc",
          .stage = "EXNODE",
          .file = data_file("exnode"),
          .options = with_result_options(
              {ex_name_option,
               regions_option,
               {"no[des]", Takes::nodes, "LIST", "only these, in this order"},
               {"o[ffset]", Takes::integer, "N", "added to the numbers written"},
               {"v[ersion]", Takes::integer, "N",
                "only this version, or the first where there is no such one"},
               ex_geometry_option,
               ex_autoname_option}),
          .cmiss_options = ex_cmiss_options,
          .example = "fem export nodes;heart as heart offset 1000",
          .action = run};
}

}  // namespace femish::commands
