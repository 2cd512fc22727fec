#include "commands/commands.hpp"
#include "commands/ip_exchange.hpp"
#include "commands/mesh_options.hpp"
#include "formats/ip/geometry/geometry_files.hpp"
#include "model/reservation.hpp"

namespace femish::commands {
namespace {

void adopt(Model& model, Index count) {
  for (int region = count; region < size_of(model.mesh.regions); ++region) {
    if (nodes_of_region(model.mesh, region).empty()) continue;
    throw Error(fmt::format("Region {} has nodes, so it cannot go", region + 1))
        .to_fix("first: fem reallocate");
  }
  Mesh draft = model.mesh;
  draft.regions.resize(count, draft.regions.front());
  model.annotate_mesh(std::move(draft));
  if (!model.ledger.grows()) reserve_arrays(model);
}

void run(Session& session, const Arguments& arguments) {
  Index count = size_of(session.model->mesh.regions);
  exchange(
      session, arguments, regions_format,
      [&](Dialogue& dialogue) { in_stage("IPREGI", [&] { regions_dialogue(dialogue, count); }); },
      [&] { adopt(*session.model, count); });
}

}  // namespace

Command define_regions() {
  return {.words = "fem define regions",
          .summary = "Choose the number of regions",
          .stage = "DEREGI",
          .modes = "dlprw",
          .file = data_file("ipregi"),
          .details =
              "An element lies in one region, and a node in any number. Numbers are shared by all "
              "regions.",
          .example = "fem define regions;w;plate",
          .action = run};
}

}  // namespace femish::commands
