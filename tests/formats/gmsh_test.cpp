#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>

#include "support/skip.hpp"
#include "support/workspace.hpp"

namespace femish::testing {
namespace {

constexpr const char* gmsh = "/usr/bin/gmsh";

struct Fixture : Workspace {
  /// Makes m.msh. False, and the test is skipped, if there is no Gmsh.
  bool mesh(std::string_view geometry, const std::string& flags) const {
    if (!std::filesystem::exists(gmsh)) {
      skip("Gmsh is not installed");
      return false;
    }
    write("m.geo", geometry);
    const Outcome made = run({.arguments = split("m.geo -o m.msh " + flags, ' '), .program = gmsh});
    BOOST_TEST_REQUIRE(made.status == 0, made.out + made.err);
    return true;
  }

  Outcome import(std::string_view then = "") const {
    return script(fmt::format("fem import mesh;m.msh\nfem list mesh\n{}", then), {"--grow"});
  }

  Outcome import_text(std::string_view text, std::string_view then = "") const {
    write("m.msh", text);
    return import(then);
  }
};

// A 2 x 1 rectangle, and what makes each kind of cell from it.
const std::string rectangle = R"(
Point(1) = {0, 0, 0, 0.5}; Point(2) = {2, 0, 0, 0.4}; Point(3) = {2, 1, 0, 0.6};
Point(4) = {0, 1, 0, 0.5};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1, 2, 3, 4}; Plane Surface(1) = {1};
)";
const std::string quadrilaterals =
    "Transfinite Curve{1:4} = 4; Transfinite Surface{1}; Recombine Surface{1};\n";
const std::string layers = "e[] = Extrude {0, 0, 1} {Surface{1}; Layers{2}; Recombine;};\n";
const std::string unstructured = "e[] = Extrude {0, 0, 1} {Surface{1};};\n";
const std::string flat_groups = R"(
Physical Curve("Left edge") = {4}; Physical Curve(7) = {2};
Physical Surface("plate") = {1}; Physical Surface("again") = {1};
)";
const std::string solid_groups = R"(
Physical Surface("Left edge") = {e[5]}; Physical Surface("curve_7") = {e[3]};
Physical Volume("plate") = {e[1]}; Physical Volume("again") = {e[1]};
)";

// u = 3x/2 in a block whose conductivity is 2: it needs right cells, nodes, faces and groups.
constexpr std::string_view conduction = R"(
fem define equation;c poisson
fem define material;c conductivity 2 elements again
fem define initial;c fix 0 nodes "left edge"
fem define initial;c flux 3 faces curve_7
fem solve
fem list solution
)";

// Two triangles on a unit square. The first is listed twice, and node 40 is in neither.
constexpr std::string_view square = R"($MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
1
1 5 "left edge"
$EndPhysicalNames
$Nodes
5
9000000000 1 1 0
7 0 0 0
40 5 5 5
3000000000 0 1 0
20 1.0 0 0
$EndNodes
$Elements
4
8000000000 2 2 1 1 7 20 9000000000
3 2 2 1 1 7 9000000000 3000000000
4 1 2 5 1 3000000000 7
5 2 2 2 1 7 20 9000000000
$EndElements
)";

}  // namespace

BOOST_FIXTURE_TEST_SUITE(gmsh_test, Fixture)

BOOST_AUTO_TEST_CASE(every_cell_conducts_exactly_in_every_format) {
  const std::array<std::string, 4> formats{"-format msh41", "-format msh22 -bin", "-format msh22",
                                           "-format msh41 -bin"};
  const std::array<std::string, 5> geometries{flat_groups, quadrilaterals + flat_groups,
                                              unstructured + solid_groups, layers + solid_groups,
                                              quadrilaterals + layers + solid_groups};
  std::size_t turn = 0;
  for (const std::string& geometry : geometries) {
    for (const int order : {1, 2}) {
      const std::string flags = fmt::format("-3 -order {} {}", order, formats[turn++ % 4]);
      if (!mesh(rectangle + geometry, flags)) return;
      BOOST_TEST_CONTEXT(geometry << flags) {
        const Outcome outcome = import(conduction);
        BOOST_TEST_REQUIRE(succeeded(outcome));
        BOOST_TEST(std::abs(outcome.number(geometry.ends_with(flat_groups) ? "area" : "volume") -
                            2) < 1e-10);
        BOOST_TEST(std::abs(outcome.number("max u") - 3) < 1e-9);
      }
    }
  }
}

// The quadrilaterals are unstructured, so that neighbours are refined along different directions.
BOOST_AUTO_TEST_CASE(serendipity_cells_conduct_exactly_before_and_after_refining) {
  const std::string plane = rectangle +
                            "Recombine Surface{1}; Mesh.RecombinationAlgorithm = 3;\n"
                            "Mesh.SecondOrderIncomplete = 1;\n";
  for (const bool is_solid : {false, true}) {
    const std::string rest = is_solid ? layers + solid_groups : flat_groups;
    if (!mesh(plane + rest, "-3 -order 2")) return;
    const Outcome outcome = import(fmt::format(
        "fem list bases{0}fem refine xi 1..{1}\nfem list mesh{0}", conduction, is_solid ? 3 : 2));
    BOOST_TEST_REQUIRE(succeeded(outcome));
    BOOST_TEST(outcome.number("nodal parameters") == (is_solid ? 20 : 8));
    BOOST_TEST_REQUIRE(outcome.numbers("max u").size() == 2U);
    for (const double peak : outcome.numbers("max u")) BOOST_TEST(std::abs(peak - 3) < 1e-9);

    // Euler's formula gives the corners, and there is one more node on each line.
    const double lines = outcome.number("lines");
    const double elements = outcome.number("elements");
    const double corners = 1 + lines + (is_solid ? elements - outcome.number("faces") : -elements);
    BOOST_TEST(outcome.number("nodes") == corners + lines);
  }
}

BOOST_AUTO_TEST_CASE(pyramids_partitions_and_parametric_nodes) {
  if (!mesh(rectangle + quadrilaterals + unstructured + solid_groups,
            "-3 -part 2 -save_parametric"))
    return;
  const Outcome outcome = import(conduction);
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(std::abs(outcome.number("volume") - 2) < 1e-10);
  BOOST_TEST(std::abs(outcome.number("max u") - 3) < 1e-9);
}

BOOST_AUTO_TEST_CASE(a_curve_without_groups_has_its_length) {
  if (!mesh("Point(1) = {1, 0, 0, 0.1}; Point(2) = {0, 0, 0}; Point(3) = {0, 1, 0, 0.1};\n"
            "Circle(1) = {1, 2, 3};\n",
            "-1 -order 2")) {
    return;
  }
  const Outcome outcome = import();
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(outcome.number("nodes") == 2 * outcome.number("elements") + 1);  // without the centre
  BOOST_TEST(std::abs(outcome.number("length") - std::numbers::pi / 2) < 1e-6);
}

// u = (1 - r^2) / 6.
BOOST_AUTO_TEST_CASE(poisson_is_right_on_a_ball) {
  if (!mesh("SetFactory(\"OpenCASCADE\"); Sphere(1) = {0, 0, 0, 1};\n"
            "Point(10) = {0, 0, 0}; Point{10} In Volume{1};\n",
            "-3 -order 2 -clmax 0.25 -bin")) {
    return;
  }
  const Outcome outcome = import(
      "fem define equation;c poisson\nfem define material;c source 1\n"
      "fem define initial;c fix 0 nodes boundary\nfem solve\nfem list solution\n");
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(std::abs(outcome.number("volume") - 4 * std::numbers::pi / 3) < 1e-3);
  BOOST_TEST(std::abs(outcome.number("max u") - 1.0 / 6) < 1e-4);
}

BOOST_AUTO_TEST_CASE(what_femish_lacks_is_named) {
  if (!mesh(rectangle + layers + "Mesh.SecondOrderIncomplete = 1;\n", "-3 -order 2")) return;
  BOOST_TEST(failed_with(import(), "Mesh.SecondOrderIncomplete = 0"));
  mesh(rectangle, "-2 -format msh40");
  BOOST_TEST(failed_with(import(), "formats 2.2 and 4.1, not 4"));
  mesh(rectangle + "Physical Curve(1) = {1};\n", "-2");
  BOOST_TEST(mentions(import().err, "The geometry is 2-D, but the file's elements are 1-D"));
  mesh(rectangle, "-2 -bin");
  const std::string whole = read("m.msh");
  BOOST_TEST(failed_with(import_text(whole.substr(0, whole.size() - 30)), "m.msh, byte "));
}

BOOST_AUTO_TEST_CASE(an_altered_binary_file_is_read_right_or_refused) {
  for (const std::string format : {"msh22", "msh41"}) {
    if (!mesh(rectangle, "-2 -bin -format " + format)) return;
    const std::string whole = read("m.msh");
    for (const std::string& same : {"$Comments\nA plate\n$EndComments\n" + whole,
                                    whole + whole.substr(whole.find("$Elements"))}) {
      const Outcome outcome = import_text(same);
      BOOST_TEST_REQUIRE(succeeded(outcome));
      BOOST_TEST(std::abs(outcome.number("area") - 2) < 1e-10);
    }
    for (const std::string& damaged : {replaced(whole, "\n", "\r\n"), "\xEF\xBB\xBF" + whole})
      BOOST_TEST(failed_with(import_text(damaged), "saved or copied as text"));
  }
}

BOOST_AUTO_TEST_CASE(huge_shuffled_tags_fit_the_start_up_parameters) {
  write("m.msh", replaced(std::string(square), "\n", "\r\n"));
  const Outcome outcome = script(R"(fem import mesh;m.msh
fem list mesh
fem define equation;c laplace
fem define initial;c fix "1+y" nodes left_edge
fem define initial;c fix "-x" nodes 2
fem solve
fem list solution
)");
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(outcome.number("nodes") == 4);
  BOOST_TEST(outcome.number("elements") == 2);
  BOOST_TEST(outcome.number("min u") == -1);
  BOOST_TEST(outcome.number("max u") == 2);
}

BOOST_AUTO_TEST_CASE(bad_files_get_their_line_and_cause) {
  const auto with = [&](std::string_view from, std::string_view to) {
    return import_text(replaced(std::string(square), from, to));
  };
  BOOST_TEST(failed_with(with("1.0 0 0", "1,0 0 0"), "decimal comma"));
  BOOST_TEST(failed_with(with("1.0 0 0", "nan 0 0"), "m.msh:14: 20 nan"));
  BOOST_TEST(failed_with(with("1.0 0 0", "1 0"), "The line ends where a finite number"));
  BOOST_TEST(failed_with(with("$Nodes\n5", "$Nodes\n2000000000"), "The count 2000000000"));
  BOOST_TEST(failed_with(with("$Nodes\n5", "$Nodes\n4"), "where $EndNodes should be"));
  BOOST_TEST(failed_with(with("40 5", "7 5"), "Node 7 is defined twice"));
  BOOST_TEST(failed_with(with("3000000000 7", "3000000000 8"), "Node 8 is not defined"));
  BOOST_TEST(failed_with(with("$EndElements\n", ""), "The file ends in the middle"));
  BOOST_TEST(failed_with(import_text(""), "it has no $MeshFormat"));
}

BOOST_AUTO_TEST_CASE(names_in_format_2_0_have_no_dimension) {
  for (const std::string_view name : {"5 \"left edge\"", "5 left_edge", "1 5 \"left edge\""}) {
    const Outcome outcome = import_text(
        replaced(replaced(std::string(square), "2.2 0", "2 0"), "1 5 \"left edge\"", name),
        "fem list faces faces left_edge\n");
    BOOST_TEST(succeeded(outcome), name << outcome.err);
  }
}

BOOST_AUTO_TEST_CASE(the_parts_of_a_split_mesh_add_up_without_their_ghosts) {
  for (const std::string format : {"msh41", "msh41 -bin", "msh22"}) {
    if (!mesh(rectangle + flat_groups, "-2 -part 3 -part_split -part_ghosts -format " + format))
      return;
    const Outcome outcome =
        script("for (1..3) { fem import mesh;m_$_.msh; fem list mesh }\n", {"--grow"});
    BOOST_TEST_REQUIRE(succeeded(outcome));
    const std::vector<double> areas = outcome.numbers("area");
    BOOST_TEST(areas[0] + areas[1] + areas[2] == 2, boost::test_tools::tolerance(1e-10));
  }
}

BOOST_AUTO_TEST_CASE(the_topology_in_format_2_2_is_passed_over) {
  for (const std::string flags : {"", " -bin", " -part 2"}) {
    if (!mesh(rectangle + flat_groups, "-2 -format msh22 -save_topology" + flags)) return;
    const Outcome outcome = import(conduction);
    BOOST_TEST_REQUIRE(succeeded(outcome));
    BOOST_TEST(outcome.number("max u") == 3, boost::test_tools::tolerance(1e-10));
  }
}

BOOST_AUTO_TEST_CASE(groups_that_lost_their_cells_are_pointed_out) {
  BOOST_TEST(mentions(import_text(replaced(std::string(square), "1 5 \"", "1 6 \"")).err,
                      "hold none of its elements: left edge"));
  if (!mesh(rectangle + flat_groups, "-2 -format msh22 -save_all")) return;
  BOOST_TEST(mentions(import().err, "-format msh41"));
  mesh(rectangle + flat_groups, "-2 -format msh41 -save_all");
  BOOST_TEST(succeeded(import(conduction)));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace femish::testing
