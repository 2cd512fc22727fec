#include <algorithm>

#include "basis/shapes.hpp"
#include "commands/commands.hpp"
#include "commands/define/generator_options.hpp"
#include "commands/define/mesh_types.hpp"
#include "commands/mesh_options.hpp"
#include "core/text/list_syntax.hpp"
#include "model/demands.hpp"

namespace femish::commands {
namespace {

// The further coordinates are those of the origin.
void embed(Nodes& nodes, int space, const Point& origin) {
  for (int axis = nodes.coordinate_count; axis < space; ++axis) {
    NodalVariable& coordinate = nodes.coordinates[axis];
    coordinate.slot_count = nodes.coordinates[0].slot_count;
    for (Index node = 0; node < nodes.size(); ++node) coordinate.add_node(1)[0] = origin[axis];
  }
  nodes.coordinate_count = std::max(nodes.coordinate_count, space);
}

void make_regular_mesh(Model& model, const RegularMesh& plan, int space) {
  in_stage("IPMESH1", [&] {
    model.ledger.require(demands_of(plan));
    Mesh mesh = generate(plan);
    if (mesh.elements.size() == 0)
      throw Error("The holes leave no cells").to_fix("make them smaller");
    embed(mesh.nodes, space, plan.origin);
    model.replace_mesh(std::move(mesh));
    model.mesh_answers.clear();
  });
}

void run(Session& session, const Arguments& arguments) {
  if (arguments.mode() != 'c') return exchange_mesh_file(session, arguments);
  if (arguments.has("regular")) {
    for (const std::string_view option : split("DOMAIN size cells origin shape hole space")) {
      if (!arguments.has(option)) continue;
      throw Error("\"regular\" does not go with a line, rectangle or box, or with their options")
          .to_fix("use one form or the other; see: help fem define mesh");
    }
    return define_regular_block(session, arguments);
  }
  const std::string regions = arguments.text_or("region", "1");
  if (!Keyword("a[ll]").matches(regions) && parse_integers(regions) != std::vector{1})
    throw not_implemented("Any region but the first");
  in_stage("IPMESH", [&] {
    make_regular_mesh(*session.model, regular_plan(arguments), arguments.integer_or("space", 0));
  });
}

std::string shape_choices() {
  std::vector<std::string> names;
  for (const ElementShape& shape : element_shapes()) {
    if (std::ranges::count(names, shape.name) == 0) names.emplace_back(shape.name);
  }
  return joined(names, "|");
}

}  // namespace

Command define_mesh() {
  static const std::string shapes = shape_choices();
  return {.words = "fem define mesh",
          .summary = "Generate a mesh: a block, rings, shells, cylinders or a triangulation",
          .stage = "DEMESH",
          .modes = "cdlprw",
          .own_modes = "c",
          .file = data_file("ipmesh"),
          .options =
              {
                  regions_option,
                  {"DOMAIN", Takes::choice, "li[ne]|rec[tangle]|bo[x]", "the domain", "c"},
                  {"si[ze]", Takes::reals, "LX[,LY[,LZ]]", "its lengths", "c"},
                  {"ce[lls]", Takes::integers, "NX[,NY[,NZ]]",
                   "the number of cells in each direction", "c"},
                  {"or[igin]", Takes::reals, "X[,Y[,Z]]", "its lowest corner; 0 by default", "c"},
                  {"sh[ape]", Takes::choice, shapes, "the element; line2, quad4 or hex8 by default",
                   "c"},
                  {"spa[ce]", Takes::integer, "N",
                   "the number of coordinates, for a line or rectangle that will be bent", "c"},
                  {.keyword = "ho[le]",
                   .takes = Takes::integers,
                   .values = "I0,I1,J0,J1",
                   .help = "leaves out cells I0..I1 by J0..J1, counted from 1; may be repeated",
                   .modes = "c",
                   .repeats = true},
                  {"regu[lar]", Takes::rest,
                   "even_spacing [basis B] [start X Y Z] [end X Y Z] spacing N1 N2 N3",
                   "CMISS's form: a box of N1 x N2 x N3 elements in a basis already defined", "c"},
              },
          .details =
              "A line, rectangle or box replaces the coordinates, bases, nodes, elements and "
              "groups. Nodes run x fastest. It makes node and face groups xmin, xmax, ymin, ymax, "
              "zmin and zmax. The other forms use the coordinates and bases already defined. An "
              ".ipmesh may ask for type 1 (a block), 2 (rings or spherical shells), 5 (cylinders) "
              "or 9 (a Delaunay triangulation of the region's nodes); ;w writes the last answers.",
          .example = "fem define mesh;c rectangle size 2,1 cells 8,4",
          .action = run};
}

}  // namespace femish::commands
