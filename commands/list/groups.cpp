#include "commands/commands.hpp"
#include "formats/mesh_listing.hpp"

namespace femish::commands {
namespace {

template <class Member>
void list_sizes(const TextSink& sink, const Groups<Member>& groups, std::string_view noun) {
  for (const auto& [name, members] : groups) sink(listed(name, counted(members.size(), noun)));
}

void run(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  session.list(arguments, [&](const TextSink& sink) {
    if (arguments.has("total")) {
      list_sizes(sink, mesh.node_groups, "node");
      list_sizes(sink, mesh.element_groups, "element");
      return list_sizes(sink, mesh.face_groups, "face");
    }
    sink(" Node groups:\n");
    femish::list_groups(sink, mesh.node_groups, mesh.nodes.numbers);
    sink(" \n Element groups:\n");
    femish::list_groups(sink, mesh.element_groups, mesh.elements.numbers);
    sink(" \n Face groups:\n");
    list_face_groups(sink, mesh);
  });
}

}  // namespace

Command list_groups() {
  return {.words = "fem list grou[ps]",
          .summary = "Show the members of every group",
          .stage = "LIGROU",
          .file = listing_file("opgrou"),
          .options = {{"t[otal]", Takes::nothing, "", "only how many each has"}},
          .example = "fem list groups",
          .action = run};
}

}  // namespace femish::commands
