#include "commands/commands.hpp"
#include "commands/ip_exchange.hpp"
#include "commands/mesh_commit.hpp"
#include "formats/ip/geometry/mapping_file.hpp"

namespace femish::commands {
namespace {

void adopt(Session& session, VersionMapping mapping) {
  Model& model = *session.model;
  Mesh draft = model.mesh;
  apply_mapping(mapping, draft.nodes);
  auto adopted = std::make_shared<const VersionMapping>(std::move(mapping));
  const auto same_slots = [](const NodalVariable& a, const NodalVariable& b) {
    return a.slots == b.slots;
  };
  if (!std::ranges::equal(draft.nodes.coordinates, model.mesh.nodes.coordinates, same_slots))
    commit_reshaped(session, std::move(draft));
  if (model.mapping && model.mapping->region != adopted->region) {
    session.warn(
        fmt::format("There is one mapping at a time, so that of region {} no longer holds\n"
                    "Read it again before a fit or a solve in that region.",
                    model.mapping->region + 1));
  }
  model.mapping = std::move(adopted);
}

void run(Session& session, const Arguments& arguments) {
  session.model->require_elements();
  const Mesh& mesh = session.model->mesh;
  VersionMapping mapping{.region = chosen_region(mesh, arguments)};
  if (!mesh.regions[mapping.region].ties_versions) {
    throw Error("The coordinates do not allow versions to be mapped")
        .to_fix("answer Y to \"in versions to ensure C0 continuity\" in the .ipcoor");
  }
  exchange(
      session, arguments, mapping_format,
      [&](Dialogue& dialogue) {
        in_stage("IPMAP", [&] { mapping_dialogue(dialogue, mesh.nodes, mapping); });
      },
      [&] { adopt(session, std::move(mapping)); });
}

}  // namespace

Command define_mapping() {
  return {.words = "fem define mapping",
          .summary = "Tie the versions and derivatives of nodes together",
          .stage = "DEMAP",
          .modes = "lpr",
          .cmiss_modes = "dw",
          .file = data_file("ipmap"),
          .options = {regions_option, class_option},
          .details =
              "The ties are applied to the geometry at once, and then hold in fits and in finite "
              "elasticity, in place of those that femish finds from the elements.",
          .example = "fem define mapping;r;muscle",
          .action = run};
}

}  // namespace femish::commands
