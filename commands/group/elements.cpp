#include "commands/commands.hpp"
#include "commands/group/group_options.hpp"
#include "mesh/topology/selection.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  session.model->require_elements();
  Mesh& mesh = session.model->mesh;
  require_selection(arguments, "all_elements elements lines external s1 s2 s3 exclude where");
  if (arguments.has("with")) arguments.require("lines");

  // cm writes `exclude elements LIST`, whose list arrives as the last of the members.
  std::vector<std::string> lists = arguments.all("MEMBERS");
  std::string excluded = arguments.text_or("exclude", "");
  if (Keyword("ele[ments]").matches(excluded) && !lists.empty()) {
    excluded = lists.back();
    lists.pop_back();
  }

  std::vector<Index> elements = chosen_elements(mesh, arguments, "elements");
  if (!lists.empty()) {
    std::vector<Index> members = select_elements(mesh, joined(lists, ","));
    if (arguments.has("elements") || arguments.has("region"))
      keep_among(members, elements, mesh.elements.size());
    elements = std::move(members);
  }
  if (arguments.has("exclude"))
    drop_among(elements, select_elements(mesh, excluded), mesh.elements.size());
  if (arguments.has("lines")) keep_with_lines(mesh, elements, arguments.integers("lines"));
  const std::vector<XiEnd> ends = ends_given(arguments, "s");
  if (!ends.empty() || arguments.has("external")) keep_external(mesh, elements, ends);
  if (arguments.has("where")) keep_centred(mesh, elements, condition_given(arguments));
  store_group(session, mesh.element_groups, arguments, "element", std::move(elements));
}

}  // namespace

Command group_elements() {
  return {.words = "fem group elements",
          .summary = "Name a selection of elements",
          .stage = "GRELEM",
          .adds = true,
          .options =
              {
                  members_option(Takes::elements),
                  {"all_[elements]", Takes::nothing, "", "all those of the region"},
                  {"ele[ments]", Takes::elements, "LIST", "these"},
                  {"with", Takes::nothing, "", "may stand before lines"},
                  {"lin[es]", Takes::integers, "NUMBERS", "those that have one of these lines"},
                  {"ext[ernal]", Takes::nothing, "", "those that lack a neighbour"},
                  end_option("s1", "those that lack one at that end of xi1"),
                  end_option("s2", "likewise"),
                  end_option("s3", "likewise"),
                  {"exc[lude]", Takes::elements, "[elements] LIST", "but not these"},
                  {"where", Takes::expression, "CONDITION", "those whose centres meet it"},
                  group_name_option,
                  unsorted_option,
                  regions_option,
              },
          .details = "An element must meet every selection that is given.",
          .example = "fem group elements all_elements external s1=0 as left",
          .action = run};
}

}  // namespace femish::commands
