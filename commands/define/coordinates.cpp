#include "commands/commands.hpp"
#include "commands/ip_exchange.hpp"
#include "formats/ip/geometry_files.hpp"

namespace femish::commands {
namespace {

void adopt(Session& session, int coordinate_count) {
  Model& model = *session.model;
  model.ledger.require({{parameter::coordinates, coordinate_count}});
  if (coordinate_count == model.mesh.nodes.coordinate_count) return;
  const bool had_nodes = model.mesh.nodes.size() > 0;
  model.replace_mesh({.bases = model.mesh.bases, .nodes = {coordinate_count}});
  if (had_nodes)
    session.warn("The number of coordinates has changed, so the nodes and elements are gone");
}

void run(Session& session, const Arguments& arguments) {
  int count = session.model->mesh.nodes.coordinate_count;
  if (arguments.mode() != '_') {
    return exchange(
        session, arguments, coordinates_format,
        [&](Dialogue& dialogue) {
          in_stage("IPCOOR", [&] { coordinates_dialogue(dialogue, count); });
        },
        [&] { adopt(session, count); });
  }
  std::vector<Index> numbers = arguments.integers("SYSTEM");
  if (numbers.size() == 1) numbers.push_back(1);
  if (numbers.size() != 2 || numbers[0] < 1 || numbers[0] > 3 || numbers[1] < 1 || numbers[1] > 5) {
    throw Error(
        fmt::format("\"{}\" is not a count and a system of coordinates", arguments.text("SYSTEM")))
        .to_fix("write 1, 2 or 3, a comma, then 1 for rectangular Cartesian");
  }
  require_cartesian(numbers[1]);
  adopt(session, numbers[0]);
}

}  // namespace

Command define_coordinates() {
  return {.words = "fem define coordinates",
          .summary = "Choose the number of coordinates",
          .stage = "DECOOR",
          .modes = "_dlprw",
          .file = data_file("ipcoor"),
          .options =
              {
                  {"SYSTEM", Takes::integers, "N,TYPE",
                   "with no mode: N coordinates; TYPE 1 is rectangular Cartesian", "_"},
                  region_option,
              },
          .details = "There are two at start-up.",
          .example = "fem define coordinates 3,1",
          .action = run};
}

}  // namespace femish::commands
