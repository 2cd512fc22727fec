#include <utility>

#include "commands/commands.hpp"
#include "commands/mesh_options.hpp"
#include "commands/region_exchange.hpp"
#include "formats/ip/geometry/geometry_files.hpp"
#include "mesh/editing/flatten.hpp"

namespace femish::commands {
namespace {

void report_flattening(Session& session, const std::vector<int>& axes) {
  const auto letter = [](int axis) { return "xyz"[axis]; };
  std::string renamed;
  for (int axis = 0; axis < size_of(axes); ++axis) {
    if (axes[axis] != axis)
      renamed += fmt::format("; {} is now {}", letter(axes[axis]), letter(axis));
  }
  session.print(" Note: the mesh stays, without the coordinates that were constant{}\n", renamed);
  if (axes.size() == 2 && !session.model->mesh.nodes.fibres.empty())
    session.warn("Fibre angles now turn anticlockwise from xi1, whichever way xi2 lies");
}

// The focus belongs to the nodes, and stays with them.
void adopt(Session& session, const std::vector<int>& regions,
           const std::vector<CoordinateSystem>& systems, int coordinate_count) {
  Model& model = *session.model;
  model.ledger.require({{parameter::coordinates, coordinate_count}});
  const bool keeps_nodes = coordinate_count == model.mesh.nodes.coordinate_count;
  const std::optional<std::vector<int>> axes =
      !keeps_nodes && std::ranges::all_of(systems, &CoordinateSystem::is_cartesian)
          ? axes_that_hold(model.mesh, coordinate_count)
          : std::nullopt;
  Mesh draft = keeps_nodes || axes
                   ? model.mesh
                   : Mesh{model.mesh.regions, model.mesh.bases, Nodes(coordinate_count)};
  if (axes) keep_axes(draft, *axes);
  for (std::size_t turn = 0; turn < regions.size(); ++turn) {
    CoordinateSystem& system = draft.regions[regions[turn]];
    system.focus = std::exchange(system, systems[turn]).focus;
  }
  if (keeps_nodes) {
    if (draft.regions != model.mesh.regions)
      model.reshape_mesh(std::move(draft), first_indices(model.mesh.nodes.size()));
    return;
  }
  for (CoordinateSystem& system : draft.regions) {
    if (coordinate_count == 3) system.symmetry = CoordinateSystem::Symmetry::none;
  }
  const bool had_nodes = model.mesh.nodes.size() > 0;
  model.replace_mesh(std::move(draft));
  if (axes) return report_flattening(session, *axes);
  if (had_nodes)
    session.warn("The number of coordinates has changed, so the nodes and elements are gone");
}

void run(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  const std::vector<int> regions = chosen_regions(mesh, arguments);
  std::vector<CoordinateSystem> systems(regions.size());
  if (arguments.mode() != '_') {
    int count = mesh.nodes.coordinate_count;
    const auto questions = [&](Dialogue& dialogue, int turn) {
      if (arguments.mode() == 'w') systems[turn] = mesh.regions[regions[turn]];
      in_stage("IPCOOR",
               [&] { coordinates_dialogue(dialogue, regions[turn], systems[turn], count); });
    };
    return exchange(session, arguments, coordinates_format, regions, RegionTitles::given, questions,
                    [&] { adopt(session, regions, systems, count); });
  }
  std::vector<Index> numbers = arguments.integers("SYSTEM");
  if (numbers.size() == 1) numbers.push_back(1);
  if (numbers.size() != 2 || numbers[0] < 1 || numbers[0] > 3 || numbers[1] < 1 || numbers[1] > 5) {
    throw Error(
        fmt::format("\"{}\" is not a count and a system of coordinates", arguments.text("SYSTEM")))
        .to_fix("write 1, 2 or 3, a comma, then 1 for rectangular Cartesian");
  }
  for (CoordinateSystem& system : systems) system.kind = coordinate_kind(numbers[1]);
  adopt(session, regions, systems, numbers[0]);
}

}  // namespace

Command define_coordinates() {
  return {.words = "fem define coordinates",
          .summary = "Choose the number of coordinates and their system",
          .stage = "DECOOR",
          .modes = "_dlprw",
          .file = data_file("ipcoor"),
          .options =
              {
                  {"SYSTEM", Takes::integers, "N,TYPE",
                   "with no mode: N coordinates, of TYPE 1 Cartesian, 2 cylindrical, 3 spherical "
                   "or 4 prolate spheroidal",
                   "_"},
                  regions_option,
              },
          .details =
              "There are two Cartesian coordinates at start-up. The file can also make the model "
              "axisymmetric. A change in their number erases the mesh, unless it only drops "
              "coordinates "
              "that are constant, as z is in a flat mesh.",
          .example = "fem define coordinates 3,1",
          .action = run};
}

}  // namespace femish::commands
