#include <fmt/format.h>

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>

#include "mesh/generators/block.hpp"
#include "mesh/generators/concentric.hpp"
#include "mesh/generators/triangles.hpp"
#include "mesh/geometry/element_map.hpp"
#include "support/workspace.hpp"

namespace femish::testing {
namespace {

using std::numbers::pi;
constexpr std::array scalings{Scaling::unit, Scaling::by_element, Scaling::arc_length,
                              Scaling::arithmetic_mean, Scaling::harmonic_mean};

void any_size(MeshCounts /*counts*/) {}
void no_warning(const std::string& text) { BOOST_ERROR(text); }

Mesh setting(int coordinate_count, std::vector<Basis> bases,
             CoordinateSystem::Kind kind = CoordinateSystem::Kind::cartesian) {
  return {.regions = {{.kind = kind}}, .bases = std::move(bases), .nodes = Nodes(coordinate_count)};
}

// With the sign of the Jacobian, so that a left-handed mesh shows.
double signed_size(const Mesh& mesh, int region = 0) {
  ElementMap map(mesh);
  double sum = 0;
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    if (mesh.elements.region_of(element) != region) continue;
    map.move_to(element);
    for (int i = 0; i < map.point_count(); ++i) sum += map.at(i).jacobian * map.at(i).weight;
  }
  return sum;
}

std::string nodes_of(const Mesh& mesh, Index number) {
  std::vector<Index> numbers;
  for (const Index node : mesh.elements.nodes[number - 1])
    numbers.push_back(mesh.nodes.numbers[node]);
  return fmt::format("{}", fmt::join(numbers, " "));
}

Basis bicubic_linear(Scaling scaling, std::optional<int> pole = {}) {
  Basis basis = Basis::cubic_hermite(3, scaling);
  basis.slopes[2] = Slopes::none;
  if (!pole) return basis;
  basis.collapse = {{true, false, false}, 1, *pole};
  basis.slopes[1] = *pole == 0 ? Slopes::at_end : Slopes::at_start;
  return basis;
}

// The example's plate, with its .ipmesh to edit.
struct Plate : Workspace {
  Plate() { copy_from(FEMISH_SOURCE_DIR "/examples/delaunay"); }

  Outcome define(std::string_view answers, std::string_view then = "",
                 Words flags = {"--grow"}) const {
    write("edited.ipmesh", answers);
    return pipe(
        fmt::format("fem define coordinates;r;plate\nfem define bases;r\nfem define nodes;r\n"
                    "fem define mesh;r;edited\nfem list mesh\n{}",
                    then),
        std::move(flags));
  }

  Outcome edit(std::string_view from, std::string_view to, std::string_view then = "",
               Words flags = {"--grow"}) const {
    return define(replaced(read("plate.ipmesh"), from, to), then, std::move(flags));
  }
};

constexpr std::string_view trapezium = R"( Enter mesh type [1]: 1
 Enter mesh type [1]: 3
 Enter basis function # for mesh [1]: 1
 Enter the 2 coords of corner node 1 [0,0]:
 Enter the 2 coords of corner node 2 [1,0]: 0.3000D+01 0
 Enter the 2 coords of corner node 3 [0,1]:
 Enter the 2 coords of corner node 4 [1,1]: 1.123456789 1
 Enter #elements in s(1) [1]: 3
 Enter the 2 relative positions of interior nodes along s(1) [0]: 0.1 0.5
 Enter #elements in s(2) [1]:
)";

constexpr std::string_view four_squares = "fem define mesh;c rectangle size 1,1 cells 2,2\n";

}  // namespace

BOOST_AUTO_TEST_SUITE(generators_test)

// x = (1 + w) u, y = (1 + w) v, z = w: a frustum.
BOOST_AUTO_TEST_CASE(a_block_honours_every_corner_in_every_basis) {
  Block block{.corners = {{{0, 0, 0},
                           {1, 0, 0},
                           {0, 1, 0},
                           {1, 1, 0},
                           {0, 0, 1},
                           {2, 0, 1},
                           {0, 2, 1},
                           {2, 2, 1}}},
              .divisions = {{{.counts = {1, 2, 1}, .ratio = 3},
                             {.counts = {3}, .positions = {0.1, 0.7}},
                             {.counts = {2}}}}};
  std::vector<Basis> bases{Basis::tensor_product(3, 1), Basis::tensor_product(3, 3),
                           bicubic_linear(Scaling::arc_length)};
  for (const Scaling scaling : scalings) bases.push_back(Basis::cubic_hermite(3, scaling));
  for (const Basis& basis : bases) {
    const Mesh mesh = generate(block, setting(3, {basis}), 0, any_size);
    BOOST_TEST(std::abs(signed_size(mesh) - 7.0 / 3) < 1e-10);
    BOOST_TEST(mesh.position(basis.steps[0])[0] == 3.0 / 8);
    BOOST_TEST(mesh.position(2 * basis.steps[0])[0] == 4.0 / 8);
  }

  // With even spacing, a Hermite element is the trilinear one inside too.
  block.divisions = {{{.counts = {2}}, {.counts = {3}}, {.counts = {2}}}};
  for (const Scaling scaling : scalings) {
    const Mesh mesh = generate(block, setting(3, {Basis::cubic_hermite(3, scaling)}), 0, any_size);
    ElementMap map(mesh, [](const Basis&) { return Quadrature{{{0.2, 0.3, 0.4}, 1}}; });
    map.move_to(11);
    const Point error = map.at(0).position - Point{1.7 * 0.6, 1.7 * 2.3 / 3, 0.7};
    BOOST_TEST(dot(error, error) < 1e-20);
    BOOST_TEST(nodes_of(mesh, 12) == "20 21 23 24 32 33 35 36");
  }
}

BOOST_AUTO_TEST_CASE(rings_have_their_areas) {
  const Shells rings{.surfaces = {{1, 16}, {2, 16}, {2.5, 16}}};
  const Mesh polygons = generate_rings(rings, setting(2, {Basis::tensor_product(2, 1)}), any_size);
  BOOST_TEST(std::abs(signed_size(polygons, 1) - 2.25 * 8 * std::sin(pi / 8)) < 1e-12);
  BOOST_TEST(nodes_of(polygons, 1) == "2 1 18 17");
  BOOST_TEST(nodes_of(polygons, 32) == "17 32 33 48");
  BOOST_TEST(polygons.nodes.regions_of(16) == 3);
  for (const Scaling scaling : scalings) {
    const Mesh curved =
        generate_rings(rings, setting(2, {Basis::cubic_hermite(2, scaling)}), any_size);
    BOOST_TEST(std::abs(signed_size(curved) / (3 * pi) - 1) < 1e-4);
  }
  for (const Scaling scaling : {Scaling::unit, Scaling::angle, Scaling::arc_length}) {
    const Mesh polar = generate_rings(
        rings, setting(2, {Basis::cubic_hermite(2, scaling)}, CoordinateSystem::Kind::cylindrical),
        any_size);
    BOOST_TEST(std::abs(std::abs(signed_size(polar)) - 3 * pi) < 1e-10);
    BOOST_TEST(nodes_of(polar, 1) == "1 2 17 18");
  }
}

BOOST_AUTO_TEST_CASE(shells_and_cylinders_have_their_sizes) {
  for (const Scaling scaling : scalings) {
    const Mesh shell = generate_spheres(
        {.surfaces = {{1, 16, 12}, {2, 16, 12}}},
        setting(3,
                {bicubic_linear(scaling), bicubic_linear(scaling, 0), bicubic_linear(scaling, 1)}),
        any_size);
    BOOST_TEST(std::abs(signed_size(shell) / (28 * pi / 3) - 1) < 1e-3);
    BOOST_TEST(nodes_of(shell, 1) == "1 2 3 179 180 181");
    BOOST_TEST(nodes_of(shell, 192) == "177 162 178 355 340 356");

    const Mesh tubes = generate(Cylinders{.height = 3, .surfaces = {{1, 16, 2}, {2, 20, 1}}},
                                setting(3, {Basis::cubic_hermite(2, scaling)}), any_size);
    BOOST_TEST(std::abs(signed_size(tubes) / (18 * pi) - 1) < 1e-4);
    BOOST_TEST(nodes_of(tubes, 33) == "49 50 69 70");
  }
}

BOOST_AUTO_TEST_CASE(triangles_meet_their_limits) {
  Mesh given = setting(2, {Basis::simplex(2, 1), Basis::simplex(2, 2)});
  for (const PlanePoint& point : {PlanePoint{0, 0}, {1, 0}, {2, 0}, {2, 1}, {1, 1}, {0, 1}}) {
    given.nodes.add_number(2 * given.nodes.size() + 1);
    for (const int axis : {0, 1}) given.nodes.coordinates[axis].add_node(1)[0] = point[axis];
  }
  const PlanarDomain domain{.segments = {{0, 2}, {2, 3}, {3, 5}, {5, 0}, {1, 4}},
                            .area_limits = {{{1.5, 0.4}, 0.002}},
                            .largest_area = 0.05,
                            .smallest_angle = 30};
  const Mesh mesh = generate(TriangleMesh{1, domain}, given, 0, any_size, no_warning);
  double largest = 0;
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    const auto at = [&](int corner) {
      return mesh.position(mesh.elements.nodes[element][corner % 3]);
    };
    const double area = cross(at(1) - at(0), at(2) - at(0))[2] / 2;
    BOOST_TEST(area <= ((at(0) + at(1) + at(2))[0] > 3 ? 0.002 : 0.05));
    largest = std::max(largest, area);
    for (int i = 0; i < 3; ++i)
      BOOST_TEST(std::atan2(2 * area, dot(at(i + 1) - at(i), at(i + 2) - at(i))) > pi / 6 - 1e-12);
  }
  BOOST_TEST(largest > 0.01);
  BOOST_TEST(std::abs(signed_size(mesh) - 2) < 1e-12);
  BOOST_TEST((mesh.position(6) == Point{2, 1, 0}));

  // Euler: a disc has V + F - 1 edges, and each gains a node.
  const Mesh quadratic = generate(TriangleMesh{2, domain}, given, 0, any_size, no_warning);
  BOOST_TEST(quadratic.nodes.size() == 2 * mesh.nodes.size() + mesh.elements.size() - 1);
  BOOST_TEST(std::abs(signed_size(quadratic) - 2) < 1e-12);
}

BOOST_FIXTURE_TEST_CASE(too_many_nodes_give_the_wikis_line, Plate) {
  const double needed = define(read("plate.ipmesh")).number("nodes");
  const Outcome outcome = define(read("plate.ipmesh"), "fem list parameters np\n", {});
  BOOST_TEST(outcome.err.starts_with(
      "Error: >>Increase NP_R_M>IPMESH9_DYNAM>IPMESH9>IPMESH>DEMESH>FEMA>FEM>SYNTAX>PARSE\n"));
  BOOST_TEST(mentions(outcome.out, fmt::format("NPNODE(0,0..nr) ={0:10}{0:10}", needed)));

  BOOST_TEST(failed_with(edit("0.02", "1e-12", "", {}), "Increase NP_R_M>IPMESH9_DYNAM"));
  BOOST_TEST(edit("0.02", "1e-12").peak_megabytes < 200);
}

BOOST_FIXTURE_TEST_CASE(a_triangulation_reports_what_it_cannot_do, Plate) {
  BOOST_TEST(std::abs(define(read("plate.ipmesh")).number("area") - 7.5) < 1e-10);
  BOOST_TEST(std::abs(edit("of nodes\n    1", "of nodes\n    2").number("area") - 8) < 1e-10);
  BOOST_TEST(edit("[INF]?", "[INF]? 0").number("elements") == 8);
  BOOST_TEST(
      mentions(edit("boundary segment splitting [Y]? Y", "boundary segment splitting [Y]? N").err,
               "Boundary segments are split"));
  BOOST_TEST(mentions(edit("[20.0]: 28", "[20.0]: 45").err, "lowered to 30 degrees"));
  BOOST_TEST(failed_with(edit("[4,5]: 4 1", "[4,5]: 4 9"), "Node 9 is not defined"));
  BOOST_TEST(failed_with(edit("[4,5]: 4 1", "[4,5]: 4 3"), "nothing to triangulate"));
  BOOST_TEST(failed_with(edit("segments [8]: 8", "segments [8]: 2000000000"), "segment 9"));
  BOOST_TEST(failed_with(edit("    9\n", "    6\n"), "Mesh type 6 (Coronary tree)"));
}

BOOST_FIXTURE_TEST_CASE(written_answers_make_the_same_mesh, Plate) {
  const Outcome first = edit("0.02", "", "fem define mesh;w;again\n");
  BOOST_TEST_REQUIRE(succeeded(first));
  BOOST_TEST(define(read("again.ipmesh")).value("nodes") == first.value("nodes"));

  write("block.ipmesh", trapezium);
  const Outcome block = script(
      fmt::format("{}fem define mesh;r;block\nfem list mesh\nfem define mesh;w;again\n"
                  "fem define mesh;d\nfem list mesh\nfem define mesh;l;again\nfem list mesh\n"
                  "fem define mesh;c regular even start 1 -1 end 3 2 spacing 4 5\nfem list mesh\n",
                  four_squares));
  BOOST_TEST_REQUIRE(succeeded(block));
  BOOST_TEST(block.values("area") == (Words{"2.0617283945", "1", "2.0617283945", "6"}));
  BOOST_TEST(block.values("nodes") == (Words{"8", "4", "8", "30"}));
}

BOOST_FIXTURE_TEST_CASE(the_regular_form_checks_its_options_as_any_command_does, Workspace) {
  const auto regular = [&](std::string_view options) {
    return script(
        fmt::format("{}fem define mesh;c regular {}\nfem list mesh\n", four_squares, options));
  };
  const Outcome mixed = regular("even_spacing basis 1 end 2, 1.5 spacing 2 3 region 1");
  BOOST_TEST_REQUIRE(succeeded(mixed));
  BOOST_TEST(mixed.number("area") == 3);
  BOOST_TEST(mixed.number("elements") == 6);
  BOOST_TEST(mentions(regular("even end 1 1 spacing 2 2 bassis 1").err, "known one is \"basis\""));
  BOOST_TEST(failed_with(regular("even end 1 1"), "needs spacing"));
  BOOST_TEST(failed_with(regular("even end 1 1 1 spacing 2 2"), "takes 2 numbers, not 3"));
  BOOST_TEST(failed_with(regular("even end 1 1 spacing 2 2 region 2"), "Region 2 is not defined"));
}

BOOST_FIXTURE_TEST_CASE(round_meshes_are_prompted_written_and_read, Workspace) {
  const auto listing = [&](std::string_view setting_script, std::string_view answers) {
    Outcome outcome = pipe(
        fmt::format("{}\nfem define mesh;p;asked\n{}\nfem list mesh\nfem define mesh;w;written\n"
                    "fem define mesh;r;written\nfem list mesh\nfem define mesh;r;asked\n",
                    setting_script, fmt::join(split(answers, ' '), "\n")),
        {"--grow"});
    BOOST_TEST_REQUIRE(succeeded(outcome));
    return outcome;
  };
  // Squares with diagonals 2 and 6; octahedra with diagonals 2 and 4; a square tube.
  BOOST_TEST(listing("fem define mesh;c rectangle size 1,1 cells 1,1", "2 2 2 2 1 1 4 2 4 3 4")
                 .values("area") == (Words{"16", "16"}));
  BOOST_TEST(listing("fem define mesh;c box size 1,1,1 cells 1,1,1", "2 1 2 1 1 1 1 4 2 2 4 2")
                 .values("volume") == (Words{"9.33333333333", "9.33333333333"}));
  BOOST_TEST(listing("fem define mesh;c rectangle size 1,1 cells 1,1\nfem define bases;w;flat\n"
                     "fem define mesh;c box size 1,1,1 cells 1,1,1\nfem define;add bases;r;flat",
                     "5 2 1 0.25 1 4 3")
                 .values("area") == (Words{"1.41421356237", "1.41421356237"}));
}

BOOST_FIXTURE_TEST_CASE(bad_blocks_leave_the_mesh_alone, Workspace) {
  const auto check = [&](std::string_view from, std::string_view to, std::string_view message) {
    write("block.ipmesh", replaced(std::string(trapezium), from, to));
    const Outcome outcome =
        pipe(fmt::format("{}fem define mesh;r;block\nfem list mesh\n", four_squares));
    BOOST_TEST(failed_with(outcome, message));
    BOOST_TEST(outcome.number("nodes") == 9);
  };
  check("0.1 0.5", "0.5 0.1", "block.ipmesh:9");
  check("0.1 0.5", "0,1 0,5", "decimal");
  check("mesh [1]: 1", "mesh [1]: 2", "Basis 2 is not defined");
  check(" Enter #elements in s(2) [1]:\n", "", "ends before");
  BOOST_TEST(failed_with(
      script(fmt::format("{}fem define mesh;c regular even end 1 1 spacing 2000000000 2000000000\n",
                         four_squares)),
      "Increase NP_R_M>IPMESH1>IPMESH>DEMESH"));
  BOOST_TEST(failed_with(script("fem define mesh;d\n"), "Define Bases first"));
}

BOOST_FIXTURE_TEST_CASE(boxes_of_tetrahedra_and_hermite_elements, Workspace) {
  for (const auto& [shape, nodes] : {std::pair{"tet4", 12}, {"tet10", 45}, {"hermite", 12}}) {
    const Outcome outcome =
        script(fmt::format("fem define mesh;c box size 1,2,3 cells 2,1,1 shape {}\nfem list mesh\n",
                           shape),
               {"--grow"});
    BOOST_TEST_REQUIRE(succeeded(outcome));
    BOOST_TEST(outcome.number("nodes") == nodes);
    BOOST_TEST(outcome.value("volume") == "6");
  }
}

// A hole of 2 x 2 cells in a corner takes 4 elements and 4 nodes.
BOOST_AUTO_TEST_CASE(a_vast_mesh_is_refused_before_it_is_made) {
  const Workspace workspace;
  const Outcome pierced =
      workspace.script("fem define mesh;c rectangle size 1,1 cells 40000,40000 hole 1,2,1,2\n");
  BOOST_TEST(failed_with(pierced, "needs 1600079997 "));
  BOOST_TEST(mentions(pierced.err, "needs 1599999996 "));
  const Outcome refined = workspace.script(
      "fem define mesh;c rectangle size 1,1 cells 1,1\nfem refine xi 1,2 times 11\n");
  BOOST_TEST(failed_with(refined, "needs 4194304 "));
  BOOST_TEST(mentions(refined.err, "about that many"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace femish::testing
