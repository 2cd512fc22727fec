#include "commands/commands.hpp"
#include "commands/mesh_steps.hpp"
#include "mesh/selection.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  Mesh& mesh = session.model->mesh;
  define_group(mesh.node_groups, arguments,
               select_nodes(mesh, joined(arguments.all("MEMBERS"), ",")));
}

}  // namespace

Command group_nodes() {
  return {.words = "fem group nodes",
          .summary = "Name a list of nodes",
          .stage = "GRNODE",
          .adds = true,
          .options =
              {
                  {.keyword = "MEMBERS",
                   .takes = Takes::nodes,
                   .values = "LIST",
                   .help = "the members",
                   .repeats = true},
                  {"as", Takes::word, "GROUP", "the name, in any case"},
                  region_option,
              },
          .cmiss_options = "external elements xi1 xi2 xi3",
          .example = "fem group nodes 1..9:2,12 as chosen",
          .action = run};
}

}  // namespace femish::commands
