#include "commands/commands.hpp"
#include "commands/mesh_options.hpp"
#include "commands/region_exchange.hpp"
#include "formats/ip/geometry/geometry_files.hpp"
#include "mesh/topology/selection.hpp"

namespace femish::commands {
namespace {

void adopt(Session& session, const Arguments& arguments, const std::vector<int>& regions,
           std::vector<Nodes> read, double focus) {
  Model& model = *session.model;
  Mesh draft = model.mesh;
  Nodes nodes = model.mesh.nodes;
  std::vector<Index> numbers_read;
  for (std::size_t turn = 0; turn < regions.size(); ++turn) {
    add_offset(read[turn].numbers, arguments.integer_or("offset", 0), "node");
    if (arguments.has("as"))
      numbers_read.insert(numbers_read.end(), read[turn].numbers.begin(), read[turn].numbers.end());
    nodes = merged(nodes, std::move(read[turn]), regions[turn], arguments.adds());
  }
  for (CoordinateSystem& system : draft.regions) system.focus = focus;

  const NewOfOld new_of_old = match_numbers(model.mesh.nodes.numbers, nodes.numbers);
  const bool keeps_elements = replace_nodes(draft, std::move(nodes), new_of_old);
  if (arguments.has("as")) {
    draft.node_spans.erase(group_key(arguments.text("as")));
    draft.node_groups[group_key(arguments.text("as"))] =
        ascending(match_numbers(numbers_read, draft.nodes.numbers));
  }
  if (keeps_elements) {
    const std::string doubt = inversion_warning(draft);
    model.reshape_mesh(std::move(draft), new_of_old);
    if (!doubt.empty()) session.warn(doubt);
  } else {
    model.replace_mesh(std::move(draft));
    session.warn(
        "The elements used nodes that this file lacks, and are gone\nTo keep the old nodes too: "
        "fem define;add nodes");
  }
}

void run(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  const std::vector<int> regions = chosen_regions(mesh, arguments);
  std::vector<Nodes> nodes(regions.size(), Nodes(mesh.nodes.coordinate_count));
  if (arguments.mode() == 'w') {
    session.model->require_nodes();
    for (std::size_t turn = 0; turn < regions.size(); ++turn) {
      std::vector<Index> chosen = ascending(chosen_nodes(mesh, arguments, "nodes"));
      std::erase_if(chosen, [&](Index node) { return !mesh.nodes.is_in(node, regions[turn]); });
      nodes[turn] = picked(mesh.nodes, chosen);
    }
  }
  double focus = mesh.regions.front().focus;
  const auto questions = [&](Dialogue& dialogue, int turn) {
    CoordinateSystem system = mesh.regions[regions[turn]];
    in_stage("IPNODE", [&] { nodes_dialogue(dialogue, system, nodes[turn]); });
    if (system.kind == CoordinateSystem::Kind::prolate) focus = system.focus;
  };
  exchange(session, arguments, nodes_format, regions, RegionTitles::given, questions, [&] {
    in_stage("IPNODE", [&] { adopt(session, arguments, regions, std::move(nodes), focus); });
  });
}

}  // namespace

Command define_nodes() {
  return {.words = "fem define nodes",
          .summary = "Define the nodes: their positions, derivatives and versions",
          .stage = "DENODE",
          .modes = "dlprw",
          .cmiss_modes = "cm",
          .file = data_file("ipnode"),
          .adds = true,
          .options =
              {
                  {"o[ffset]", Takes::integer, "N", "added to the numbers read", "dlpr"},
                  {"a[s]", Takes::word, "GROUP", "makes a group of the nodes read", "dlpr"},
                  {"n[odes]", Takes::nodes, "LIST", "with ;w: the nodes to write", "w"},
                  regions_option,
              },
          .details =
              "Elements and their scale factors stay while all their nodes do, so reading nodes "
              "again moves a mesh.",
          .example = "fem define nodes;w;plate",
          .action = run};
}

}  // namespace femish::commands
