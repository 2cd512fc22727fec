#include "commands/commands.hpp"
#include "commands/mesh_options.hpp"
#include "commands/whole_mesh.hpp"
#include "model/renumbering.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  require_all_regions(session.model->mesh, arguments);
  report_envelope(session, offset_numbers(*session.model, arguments.integer_or("node_offset", 0),
                                          arguments.integer_or("element_offset", 0)));
}

}  // namespace

Command renumber_mesh() {
  return {.words = "fem renumber mesh",
          .summary = "Add to every node and element number",
          .stage = "REMESH",
          .options =
              {
                  {"n[ode_offset]", Takes::integer, "A", "added to the nodes' numbers"},
                  {"e[lement_offset]", Takes::integer, "B", "added to the elements' numbers"},
                  all_regions_option,
              },
          .details = "Groups, conditions and the solution stay with their nodes.",
          .example = "fem renumber mesh node_offset 10 element_offset 20",
          .action = run};
}

}  // namespace femish::commands
