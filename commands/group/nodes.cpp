#include "commands/commands.hpp"
#include "commands/group/group_options.hpp"
#include "core/marks.hpp"
#include "mesh/spans.hpp"
#include "mesh/topology/selection.hpp"

namespace femish::commands {
namespace {

std::vector<Index> between(const Mesh& mesh, const std::string& list) {
  const std::vector<Index> ends = select_nodes(mesh, list);
  if (ends.size() == 2) return nodes_between(mesh, ends[0], ends[1]);
  throw Error(fmt::format("\"between\" takes two nodes, not {}", ends.size()))
      .to_fix("write: between FIRST,LAST");
}

// Unless elements are named, the exterior is that of those with the highest dimension.
std::vector<Index> in_elements(const Mesh& mesh, const Arguments& arguments,
                               std::span<const XiEnd> ends) {
  std::vector<Index> elements = chosen_elements(mesh, arguments, "elements");
  if (ends.empty() && !arguments.has("external")) return nodes_of(mesh, elements);
  int highest = 0;
  for (const Index element : elements)
    highest = std::max(highest, mesh.basis_of(element).dimension);
  if (arguments.has("external") && !arguments.has("elements"))
    std::erase_if(elements,
                  [&](Index element) { return mesh.basis_of(element).dimension < highest; });
  return nodes_at_ends(mesh, elements, ends, arguments.has("external"));
}

// Whether a part lies in the chosen elements, at all the ends given, and on their outside if asked.
PartTest in_place(const Mesh& mesh, const Arguments& arguments, const std::vector<XiEnd>& ends) {
  const std::vector<bool> among =
      marked(chosen_elements(mesh, arguments, "elements"), mesh.elements.size());
  return [among, ends, only_external = arguments.has("external"),
          topology = std::make_shared<Topology>(mesh)](const ElementPart& part) {
    return among[part.element] && ((ends.empty() && !only_external) ||
                                   lie_at_ends(*topology, part.element, part.locals, ends,
                                               only_external ? &among : nullptr));
  };
}

// What the selection stands for. Nothing if it is only numbers, which say no more than the members.
std::optional<Spans> spans_selected(const Mesh& mesh, const Arguments& arguments,
                                    std::span<const Index> nodes) {
  std::vector<PartTest> tests;
  const std::vector<XiEnd> ends = ends_given(arguments, "xi");
  if (!ends.empty() || arguments.has("elements") || arguments.has("external"))
    tests.push_back(in_place(mesh, arguments, ends));
  if (arguments.has("where")) tests.push_back(meeting(mesh, nodes, condition_given(arguments)));
  for (const char* option : {"MEMBERS", "common", "and"}) {
    const std::string list = joined(arguments.all(option), ",");
    if (!node_list(mesh, list).names.empty()) tests.push_back(within(spans_of_list(mesh, list)));
  }
  if (tests.empty() && arguments.has("MEMBERS")) return std::nullopt;
  return spans_among(mesh, nodes, tests);
}

void store_nodes(Session& session, const Arguments& arguments, std::vector<Index> nodes) {
  Mesh& mesh = session.model->mesh;
  const std::string key = wanted_group_key(mesh.node_groups, arguments, "node");
  std::optional<Spans> spans = spans_selected(mesh, arguments, nodes);
  if (arguments.adds() && mesh.node_groups.contains(key) &&
      (spans || mesh.node_spans.contains(key))) {
    spans = united(spans_of_group(mesh, key), spans.value_or(spans_among(mesh, nodes, {})));
  }
  store_group(session, mesh.node_groups, arguments, "node", std::move(nodes));
  mesh.node_spans.erase(key);
  if (spans) mesh.node_spans.emplace(key, std::move(*spans));
}

// The first selection gives the order, and each of the others narrows it.
void run(Session& session, const Arguments& arguments) {
  session.model->require_nodes();
  Mesh& mesh = session.model->mesh;
  require_selection(arguments,
                    "all_nodes elements xi1 xi2 xi3 external between common exclude where");
  if (arguments.has("in")) arguments.require("elements");
  if (arguments.has("and")) arguments.require("common");

  std::optional<std::vector<Index>> nodes;
  const auto narrow = [&](std::vector<Index> chosen) {
    if (nodes) return keep_among(*nodes, chosen, mesh.nodes.size());
    nodes = std::move(chosen);
  };
  if (arguments.has("MEMBERS")) narrow(select_nodes(mesh, joined(arguments.all("MEMBERS"), ",")));
  if (arguments.has("between")) narrow(between(mesh, arguments.text("between")));
  if (arguments.has("common")) {
    for (const char* option : {"common", "and"}) narrow(select_nodes(mesh, arguments.text(option)));
  }
  const std::vector<XiEnd> ends = ends_given(arguments, "xi");
  if (!ends.empty() || arguments.has("elements") || arguments.has("external")) {
    session.model->require_elements();
    narrow(in_elements(mesh, arguments, ends));
  }
  if (!nodes || arguments.has("region"))
    narrow(nodes_of_regions(mesh, chosen_regions(mesh, arguments)));

  if (arguments.has("exclude"))
    drop_among(*nodes, select_nodes(mesh, arguments.text("exclude")), mesh.nodes.size());
  if (arguments.has("where")) {
    const Expression condition = condition_given(arguments);
    std::erase_if(*nodes, [&](Index node) { return condition(mesh.position(node)) == 0; });
  }
  store_nodes(session, arguments, std::move(*nodes));
}

}  // namespace

Command group_nodes() {
  return {.words = "fem group nodes",
          .summary = "Name a selection of nodes",
          .stage = "GRNODE",
          .adds = true,
          .options =
              {
                  members_option(Takes::nodes),
                  {"all_[nodes]", Takes::nothing, "", "all those of the region"},
                  {"in", Takes::nothing, "", "may stand before elements"},
                  {"ele[ments]", Takes::elements, "LIST", "those of these elements"},
                  end_option("xi1", "those at that end of an element"),
                  end_option("xi2", "likewise"),
                  end_option("xi3", "likewise"),
                  {"ext[ernal]", Takes::nothing, "", "those on the outside of the elements"},
                  {"bet[ween]", Takes::nodes, "FIRST,LAST", "the row from one node to another"},
                  {"com[mon]", Takes::nodes, "LIST", "those in both this list"},
                  {"and", Takes::nodes, "LIST", "and this"},
                  {"exc[lude]", Takes::nodes, "LIST", "but not these"},
                  {"where", Takes::expression, "CONDITION", "those whose x, y and z meet it"},
                  group_name_option,
                  unsorted_option,
                  regions_option,
              },
          .details = "A node must meet every selection that is given.",
          .example = "fem group nodes where \"x < 0.5 && y > 0\" as chosen",
          .action = run};
}

}  // namespace femish::commands
