#include <algorithm>

#include "commands/commands.hpp"
#include "commands/ip_exchange.hpp"
#include "formats/ip/geometry_files.hpp"

namespace femish::commands {
namespace {

// Whether the elements' node lists mean the same under the new bases.
bool suits_elements(const Mesh& mesh, const std::vector<Basis>& bases) {
  const auto is_kept = [&](Index basis) {
    return basis < size_of(bases) && bases[basis].interpolates_like(mesh.bases[basis]);
  };
  return std::all_of(mesh.elements.bases.begin(), mesh.elements.bases.end(), is_kept) &&
         std::all_of(mesh.elements.other_nodes.begin(), mesh.elements.other_nodes.end(),
                     [&](const auto& list) { return is_kept(list.first.second); });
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
              "A basis is a tensor product of linear, quadratic or cubic Lagrange polynomials, or "
              "a linear or quadratic triangle.",
          .example = "fem define bases;w;plate",
          .action = run};
}

}  // namespace femish::commands
