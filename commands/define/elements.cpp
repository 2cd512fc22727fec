#include "commands/commands.hpp"
#include "commands/ip_exchange.hpp"
#include "commands/mesh_steps.hpp"
#include "formats/ip/geometry_files.hpp"
#include "mesh/selection.hpp"

namespace femish::commands {
namespace {

void adopt(Session& session, const Arguments& arguments, Elements read) {
  Model& model = *session.model;
  add_offset(read.numbers, arguments.integer_or("offset_elements", 0), "element");
  const Array<Index> numbers_read = read.numbers;

  Mesh draft = model.mesh;
  replace_elements(draft, arguments.adds() ? merged(model.mesh.elements, read) : std::move(read));
  if (arguments.has("as")) {
    draft.element_groups[group_key(arguments.text("as"))] =
        match_numbers(numbers_read, draft.elements.numbers);
  }
  const std::string doubt = inversion_warning(draft);
  model.replace_mesh(std::move(draft));
  if (!doubt.empty()) session.warn(doubt);
}

void run(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  if (mesh.bases.empty()) throw Error("Define bases first").to_fix("fem define bases;r;NAME");
  session.model->require_nodes();
  Elements elements;
  if (arguments.mode() == 'w') {
    session.model->require_elements();
    elements =
        picked(mesh.elements,
               ascending(select_elements(mesh, arguments.text_or("elements", "all_elements"))));
  }
  const Index node_offset = arguments.integer_or("offset_nodes", 0);
  exchange(
      session, arguments, elements_format,
      [&](Dialogue& dialogue) {
        in_stage("IPELEM", [&] { elements_dialogue(dialogue, mesh, elements, node_offset); });
      },
      [&] { in_stage("IPELEM", [&] { adopt(session, arguments, std::move(elements)); }); });
}

}  // namespace

Command define_elements() {
  return {.words = "fem define elements",
          .summary = "Define the elements by their bases and nodes",
          .stage = "DEELEM",
          .modes = "dlprw",
          .cmiss_modes = "cm",
          .file = data_file("ipelem"),
          .adds = true,
          .options =
              {
                  {"offset_n[odes]", Takes::integer, "N", "added to the node numbers read", "dlpr"},
                  {"offset_e[lements]", Takes::integer, "N", "added to the element numbers read",
                   "dlpr"},
                  {"a[s]", Takes::word, "GROUP", "makes a group of the elements read", "dlpr"},
                  {"e[lements]", Takes::elements, "LIST", "with ;w: the elements to write", "w"},
                  region_option,
              },
          .cmiss_options = "fib[res] fie[ld] b[asis] it[erate] er[ror]",
          .details = "The equation must then be defined again.",
          .example = "fem define elements;w;plate",
          .action = run};
}

}  // namespace femish::commands
