#include "commands/commands.hpp"
#include "commands/ip_exchange.hpp"
#include "formats/ip/geometry/geometry_files.hpp"
#include "mesh/geometry/scale_factors.hpp"

namespace femish::commands {
namespace {

// Whether the elements' node lists mean the same under the new bases.
bool suits_elements(const Mesh& mesh, const std::vector<Basis>& bases) {
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    for (Index basis = 0; basis < size_of(mesh.bases); ++basis) {
      const bool matters = uses_basis(mesh.elements, element, basis) ||
                           mesh.elements.other_nodes.contains({element, basis});
      if (matters &&
          (basis >= size_of(bases) || !bases[basis].interpolates_like(mesh.bases[basis])))
        return false;
    }
  }
  return true;
}

void adopt(Session& session, std::vector<Basis> bases, bool adds) {
  Model& model = *session.model;
  if (adds) bases.insert(bases.begin(), model.mesh.bases.begin(), model.mesh.bases.end());
  const bool keeps_elements = suits_elements(model.mesh, bases);
  Mesh draft = model.mesh;
  draft.bases = std::move(bases);
  if (keeps_elements)
    return model.reshape_mesh(std::move(draft), first_indices(model.mesh.nodes.size()));
  draft.remove_elements();
  model.replace_mesh(std::move(draft));
  session.warn(
      "The elements do not suit the new bases, and are gone\nTo keep them: fem define;add bases");
}

void run(Session& session, const Arguments& arguments) {
  std::vector<Basis> bases;
  if (arguments.mode() == 'w') bases = session.model->mesh.bases;
  exchange(
      session, arguments, bases_format,
      [&](Dialogue& dialogue) { in_stage("IPBASE", [&] { bases_dialogue(dialogue, bases); }); },
      [&] { adopt(session, bases, arguments.adds()); });
}

}  // namespace

Command define_bases() {
  return {.words = "fem define bases",
          .summary = "Define the shape functions that elements use",
          .stage = "DEBASE",
          .modes = "dlprw",
          .file = data_file("ipbase"),
          .adds = true,
          .details =
              "Tensor products of Lagrange and Hermite polynomials, simplices, sectors and "
              "auxiliary bases.",
          .example = "fem define bases;w;plate",
          .action = run};
}

}  // namespace femish::commands
