#include <bit>

#include "commands/chosen_problems.hpp"
#include "commands/commands.hpp"
#include "commands/mesh_options.hpp"
#include "commands/option_checks.hpp"
#include "formats/mesh_listing.hpp"
#include "model/results/result_reader.hpp"

namespace femish::commands {
namespace {

constexpr std::array<std::string_view, 4> result_titles{"Solution", "Displacement", "Flux",
                                                        "Reaction"};

NodeColumn column_of(Session& session, const Arguments& arguments, int region) {
  Model& model = *session.model;
  const std::string kind = arguments.text_or("RESULT", "");
  if (!kind.empty()) {
    refuse_options(arguments, "cartesian", kind);
    if (model.has_problem_in(region)) model.choose_region(region);
    warn_if_stale(session);
    return results_of(model).column(model, result_titles[arguments.choice_number("RESULT")]);
  }
  if (!arguments.has("cartesian")) return {};
  return {"Cartesian", [&mesh = model.mesh](Index node, int axis, int version) {
            Coordinates at{};
            for (int i = 0; i < mesh.nodes.coordinate_count; ++i) {
              const NodalVariable& coordinate = mesh.nodes.coordinates[i];
              at[i] =
                  coordinate.slot(node, std::min(version, coordinate.version_count(node) - 1), 0);
            }
            return std::vector{mesh.system_at(node).to_cartesian(at)[axis]};
          }};
}

void run(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  if (arguments.has("groups")) {
    refuse_options(arguments, "nodes RESULT cartesian", "groups");
    return session.list(arguments, [&](const TextSink& sink) {
      femish::list_groups(sink, mesh.node_groups, mesh.nodes.numbers);
    });
  }
  const std::vector<Index> nodes = chosen_nodes(mesh, arguments, "nodes");

  // A node that is named is shown in its own region, if the regions chosen lack it.
  std::vector<int> regions = chosen_regions(mesh, arguments);
  for (const Index node : nodes) {
    if (std::ranges::none_of(regions, [&](int region) { return mesh.nodes.is_in(node, region); }))
      regions.push_back(std::countr_zero(mesh.nodes.regions_of(node)));
  }
  std::vector<NodeColumn> columns;
  columns.reserve(regions.size());
  for (const int region : regions) columns.push_back(column_of(session, arguments, region));
  session.list(arguments, [&](const TextSink& sink) {
    for (std::size_t i = 0; i < regions.size(); ++i)
      femish::list_nodes(sink, mesh, regions[i], nodes, columns[i]);
  });
}

}  // namespace

Command list_nodes() {
  return {.words = "fem list nodes",
          .summary = "Show the nodes' coordinates, fibres and fields",
          .stage = "LINODE",
          .file = listing_file("opnode"),
          .options =
              {
                  {"n[odes]", Takes::nodes, "LIST", "which; all by default"},
                  {"RESULT", Takes::choice, "s[olution]|d[isplacement]|f[lux]|rea[ctions]",
                   "with the solution at each; or with what enters through the boundary: the "
                   "reaction where a value is fixed, and elsewhere the load"},
                  {"ca[rtesian]", Takes::nothing, "", "with the Cartesian position of each"},
                  {"g[roups]", Takes::nothing, "", "the node groups instead"},
                  regions_option,
                  class_option,
              },
          .cmiss_options = "us[ing]=so[lve] iy=1 nc=1",
          .example = "fem list nodes nodes 1..5",
          .action = run};
}

}  // namespace femish::commands
