#include "commands/commands.hpp"
#include "commands/mesh_steps.hpp"
#include "physics/poisson.hpp"

namespace femish::commands {
namespace {

std::vector<Expression> new_coordinates(const Arguments& arguments, int coordinate_count) {
  arguments.require("map");
  std::vector<Expression> coordinates;
  for (const std::string& text : arguments.all("VALUES")) coordinates.emplace_back(text);
  if (size_of(coordinates) != coordinate_count) {
    throw Error(fmt::format("map takes a value for each of the {} coordinates, not {}",
                            coordinate_count, coordinates.size()))
        .to_fix("separate the values with blanks, and quote any that holds a blank");
  }
  return coordinates;
}

void run(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  model.require_nodes();
  const Nodes& nodes = model.mesh.nodes;
  const std::vector<Expression> coordinates = new_coordinates(arguments, nodes.coordinate_count);
  Mesh draft = model.mesh;
  for (int axis = 0; axis < nodes.coordinate_count; ++axis) {
    if (nodes.coordinates[axis].slot_count > 1) {
      throw not_implemented("Transforming nodal derivatives").to_fix("read nodes that have none");
    }
    for (Index node = 0; node < nodes.size(); ++node) {
      draft.nodes.coordinates[axis].at(node)[0] = coordinates[axis](nodes.coordinates_of(node));
    }
  }
  const std::string doubt = inversion_warning(draft);
  model.reshape_mesh(std::move(draft), first_indices(nodes.size()));
  if (!doubt.empty()) session.warn(doubt);
  if (model.problem && model.problem->five_point && !is_orthogonal(model.mesh)) {
    session.warn(std::string(five_point_needs_right_angles));
  }
}

}  // namespace

Command change_nodes() {
  return {.words = "fem change nodes",
          .summary = "Move every node",
          .stage = "CHNODS",
          .options =
              {
                  {"map", Takes::nothing, "", "by the formulas that follow"},
                  {.keyword = "VALUES",
                   .takes = Takes::expression,
                   .values = "VALUE [VALUE [VALUE]]",
                   .help = "each new coordinate, from the old x, y and z",
                   .repeats = true},
                  region_option,
              },
          .cmiss_options = "tr[anslate] ro[tate] sc[ale] ref[lect] no[des]",
          .details = "Groups and conditions keep their nodes; the solution is dropped.",
          .example = "fem change nodes map x \"y + 0.1*sin(pi*x)\"",
          .action = run};
}

}  // namespace femish::commands
