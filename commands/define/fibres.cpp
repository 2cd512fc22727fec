#include "commands/commands.hpp"
#include "commands/mesh_options.hpp"
#include "commands/region_exchange.hpp"
#include "formats/ip/geometry/geometry_files.hpp"
#include "mesh/editing/fibre_formulas.hpp"

namespace femish::commands {
namespace {

// The default angle is for the geometry's basis, so it has the geometry's derivatives.
NodalVariable zero_angle(const Mesh& mesh, const NodalValues& values) {
  NodalVariable angle{mesh.nodes.coordinates[0].slot_count};
  while (angle.node_count() < size_of(values.numbers)) angle.add_node(1);
  return angle;
}

void calculate(Model& model, const Arguments& arguments) {
  model.require_elements();
  std::vector<Expression> angles;
  const std::array names{"angle", "imbrication", "sheet"};
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!arguments.has(names[i])) continue;
    angles.resize(i);
    angles.push_back(arguments.expression(names[i]));
  }
  if (angles.empty()) arguments.require("angle");
  Mesh draft = model.mesh;
  set_fibre_angles(draft, chosen_regions(draft, arguments), angles);
  model.annotate_mesh(std::move(draft));
}

void run(Session& session, const Arguments& arguments) {
  if (arguments.mode() == 'c') return calculate(*session.model, arguments);
  Model& model = *session.model;
  const Mesh& mesh = model.mesh;
  model.require_nodes();
  if (arguments.mode() == 'w' && mesh.nodes.fibres.empty())
    throw Error("There are no fibres to write").to_fix("first: fem define fibre;r;NAME");
  const std::vector<int> regions = chosen_regions(mesh, arguments);
  std::vector<NodalValues> fibres(regions.size());
  const auto questions = [&](Dialogue& dialogue, int turn) {
    const std::vector<Index> nodes = nodes_of_region(mesh, regions[turn]);
    if (arguments.mode() == 'w') fibres[turn] = values_at(mesh.nodes, nodes, mesh.nodes.fibres);
    in_stage("IPFIBR", [&] {
      fibres_dialogue(dialogue, numbers_of(mesh.nodes.numbers, nodes), fibres[turn]);
    });
  };
  const auto adopt = [&] {
    if (arguments.mode() == 'd') {
      for (NodalValues& values : fibres) values.variables = {zero_angle(mesh, values)};
    }
    Mesh draft = mesh;
    if (mesh.regions.size() == 1)
      keep_variables(draft, Variable::Kind::fibre, size_of(fibres.front().variables));
    for (const NodalValues& values : fibres)
      set_values(draft.nodes, Variable::Kind::fibre, 0, values);
    model.annotate_mesh(std::move(draft));
  };
  exchange(session, arguments, fibres_format, regions, RegionTitles::absent, questions, adopt);
}

}  // namespace

Command define_fibres() {
  return {.words = "fem define fibres",
          .summary = "Define the fibre, imbrication and sheet angles at the nodes",
          .stage = "DEFIBR",
          .modes = "cdlprw",
          .own_modes = "c",
          .file = data_file("ipfibr"),
          .options =
              {
                  {"an[gle]", Takes::expression, "VALUE", "from xi1 towards xi2, in degrees", "c"},
                  {"im[brication]", Takes::expression, "VALUE", "out of the xi1-xi2 surface", "c"},
                  {"sh[eet]", Takes::expression, "VALUE", "about the fibre", "c"},
                  regions_option,
              },
          .details =
              "Except with ;c, follow it with fem define elements ... fibre. With ;d there is one "
              "angle, 0 everywhere.",
          .example = "fem define fibre;d",
          .action = run};
}

}  // namespace femish::commands
