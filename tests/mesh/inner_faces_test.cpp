// One normal along a curve or surface that lies inside the mesh.

#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

/// The square of side 4 in unit cells, listed in an order that puts neither side of a line first.
/// The curve "gate" joins the grid points that are given, as x + 5 y.
Outcome with_gate(const std::vector<std::vector<int>>& paths, const std::string& script) {
  std::string nodes;
  for (int i = 0; i < 25; ++i) {
    nodes +=
        std::to_string(i + 1) + " " + std::to_string(i % 5) + " " + std::to_string(i / 5) + " 0\n";
  }
  std::string cells;
  int count = 0;
  const auto add = [&](const std::string& kind, const std::vector<int>& corners) {
    cells += std::to_string(++count) + kind;
    for (const int corner : corners) cells += " " + std::to_string(corner + 1);
    cells += "\n";
  };
  for (const std::vector<int>& path : paths) {
    for (std::size_t i = 1; i < path.size(); ++i) add(" 1 2 1 1", {path[i - 1], path[i]});
  }
  for (int i = 0; i < 16; ++i) {
    const int first = i * 7 % 16 + i * 7 % 16 / 4;
    add(" 3 2 2 2", i % 3 == 0 ? std::vector{first, first + 5, first + 6, first + 1}
                               : std::vector{first + 1, first + 6, first + 5, first});
  }
  const Workspace workspace;
  workspace.write("a.msh",
                  "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n1 1 \"gate\"\n"
                  "$EndPhysicalNames\n$Nodes\n25\n" +
                      nodes + "$EndNodes\n$Elements\n" + std::to_string(count) + "\n" + cells +
                      "$EndElements\n");
  return workspace.script("fem import mesh;a.msh\n" + script, {"--grow"});
}

double integral(const std::vector<std::vector<int>>& paths, const std::string& formula) {
  return with_gate(paths, "fem evaluate integral \"" + formula + "\" faces gate\n")
      .number("integral");
}

}  // namespace

BOOST_AUTO_TEST_SUITE(inner_faces_test)

BOOST_AUTO_TEST_CASE(straight_cuts_face_along_an_axis, *boost::unit_test::tolerance(1e-11)) {
  BOOST_TEST(integral({{2, 7, 12, 17, 22}}, "nx") == 4);
  BOOST_TEST(integral({{14, 13, 12, 11}}, "ny") == 3);
  for (const int x : {1, 2, 3}) BOOST_TEST(integral({{x, x + 5}, {x + 10, x + 15}}, "nx") == 2);
}

// By the divergence theorem, x nx integrates to the area enclosed.
BOOST_AUTO_TEST_CASE(bent_and_closed_curves_face_outwards, *boost::unit_test::tolerance(1e-11)) {
  BOOST_TEST(integral({{6, 7, 8, 13, 18, 17, 16, 11, 6}}, "x * nx") == 4);
  BOOST_TEST(integral({{2, 7, 12, 13, 14}}, "ny - nx") == 4);
}

BOOST_AUTO_TEST_CASE(a_cut_carries_on_from_the_boundary, *boost::unit_test::tolerance(1e-11)) {
  BOOST_TEST(integral({{3, 8, 13, 18, 23, 24, 19, 14, 9, 4, 3}}, "x * nx") == 4);
}

BOOST_AUTO_TEST_CASE(branching_curves_have_a_length_but_no_normal) {
  for (const std::vector<int>& branch : {std::vector{12, 13}, std::vector{11, 12, 13}}) {
    const Outcome outcome = with_gate({{7, 12, 17}, branch},
                                      "fem evaluate integral 1 faces gate\n"
                                      "fem evaluate integral nx faces gate\n");
    BOOST_TEST(
        agree({outcome.number("integral")}, {1.0 + static_cast<double>(branch.size())}, 1e-11));
    BOOST_TEST(failed_with(outcome, "branch or change sides at node 13"));
  }
}

BOOST_AUTO_TEST_CASE(a_pressure_pushes_one_way) {
  const Outcome outcome =
      with_gate({{2, 7, 12, 17, 22}},
                "fem define equation;c elasticity\nfem define material;c young 1 poisson_ratio 0\n"
                "fem group nodes where \"x < 0.1\" as left\nfem define initial;c fix 0 nodes left\n"
                "fem define initial;c pressure 3 faces gate\nfem solve\nfem evaluate reactions\n");
  BOOST_TEST(agree({outcome.number("reaction_x")}, {12}, 1e-9));
}

BOOST_AUTO_TEST_CASE(surfaces_in_every_solid_shape) {
  for (const std::string shape : {"hex8", "hex27", "tet4", "tet10", "hermite"}) {
    const Outcome outcome = growing_script(
        mesh("box size 3,3,3 cells 3,3,3 shape " + shape) +
        "fem group faces internal where \"abs(x - 1) < 0.1\" as cut\n"
        "fem group faces internal where \"max(abs(x-1.5), abs(y-1.5), abs(z-1.5)) < 0.6\" as skin\n"
        "for $side ('x < 1.1', 'x > 1.9', 'y < 1.1', 'y > 1.9', 'z < 1.1', 'z > 1.9') {\n"
        "  fem group;add faces skin where \"$side\" as box\n}\n"
        "fem evaluate integral nx faces cut\nfem evaluate integral \"x*nx + y*ny + z*nz\" faces "
        "box\n");
    BOOST_TEST(agree(outcome.numbers("integral"), {9, 3}, 1e-11));
  }
}

// The ends of a bar that is bent into a square frame are the two sides of one face.
BOOST_AUTO_TEST_CASE(a_face_that_is_named_from_both_sides_counts_once) {
  const Outcome outcome = growing_script(
      mesh("rectangle size 1,1 cells 1,4") +
      "fem change nodes map \"(1+x)*cos(2*pi*y)\" \"(1+x)*sin(2*pi*y)\"\nfem merge nodes\n"
      "fem define equation;c laplace\nfem define initial;c fix 0 nodes xmin\n"
      "fem define initial;c flux 5 faces ymin,ymax\nfem solve\nfem evaluate reactions\n"
      "fem evaluate integral 1 faces ymin,ymax\n");
  BOOST_TEST(agree({outcome.number("load"), outcome.number("integral")}, {5, 1}, 1e-11));
}

BOOST_AUTO_TEST_SUITE_END()
