#include "commands/commands.hpp"
#include "commands/mesh_steps.hpp"
#include "mesh/selection.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  Mesh& mesh = session.model->mesh;
  define_group(mesh.element_groups, arguments,
               select_elements(mesh, joined(arguments.all("MEMBERS"), ",")));
}

}  // namespace

Command group_elements() {
  return {.words = "fem group elements",
          .summary = "Name a list of elements",
          .stage = "GRELEM",
          .adds = true,
          .options =
              {
                  {.keyword = "MEMBERS",
                   .takes = Takes::elements,
                   .values = "LIST",
                   .help = "the members",
                   .repeats = true},
                  {"as", Takes::word, "GROUP", "the name, in any case"},
                  region_option,
              },
          .cmiss_options = "external s1 s2 s3",
          .example = "fem group elements 1..9:2,12 as chosen",
          .action = run};
}

}  // namespace femish::commands
