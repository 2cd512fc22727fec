#include "commands/commands.hpp"
#include "commands/ip_exchange.hpp"
#include "commands/mesh_steps.hpp"
#include "formats/ip/geometry_files.hpp"
#include "mesh/selection.hpp"

namespace femish::commands {
namespace {

void adopt(Session& session, const Arguments& arguments, Nodes read) {
  Model& model = *session.model;
  add_offset(read.numbers, arguments.integer_or("offset", 0), "node");
  const Array<Index> numbers_read = read.numbers;
  Nodes nodes = arguments.adds() ? merged(model.mesh.nodes, read) : std::move(read);
  const NewOfOld new_of_old = match_numbers(model.mesh.nodes.numbers, nodes.numbers);

  Mesh draft = model.mesh;
  const bool keeps_elements = replace_nodes(draft, std::move(nodes), new_of_old);
  if (arguments.has("as")) {
    draft.node_groups[group_key(arguments.text("as"))] =
        match_numbers(numbers_read, draft.nodes.numbers);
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
  Nodes nodes{mesh.nodes.coordinate_count};
  if (arguments.mode() == 'w') {
    session.model->require_nodes();
    nodes =
        picked(mesh.nodes, ascending(select_nodes(mesh, arguments.text_or("nodes", "all_nodes"))));
  }
  exchange(
      session, arguments, nodes_format,
      [&](Dialogue& dialogue) { in_stage("IPNODE", [&] { nodes_dialogue(dialogue, nodes); }); },
      [&] { in_stage("IPNODE", [&] { adopt(session, arguments, std::move(nodes)); }); });
}

}  // namespace

Command define_nodes() {
  return {.words = "fem define nodes",
          .summary = "Define the nodes and their positions",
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
                  region_option,
              },
          .details = "Elements stay while all their nodes do, so reading nodes again moves a mesh.",
          .example = "fem define nodes;w;plate",
          .action = run};
}

}  // namespace femish::commands
