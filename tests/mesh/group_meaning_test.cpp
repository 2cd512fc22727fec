// Groups keep their meaning through refinement and other edits, and names that clash are reported.

#include <fmt/core.h>

#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

const std::string list_sizes = "fem list groups total\n";

/// From each listing, the size of the node group.
Vector sizes_of(const Outcome& outcome, const std::string& group) {
  Vector sizes;
  for (const std::string& value : outcome.values(group)) {
    if (value.find("node") != std::string::npos) sizes.push_back(std::stod(value));
  }
  return sizes;
}

double size_of_g(const Outcome& outcome) { return sizes_of(outcome, "g").at(0); }

Outcome imported(const std::string& names, const std::string& cells, const std::string& script) {
  const auto counted = [](const std::string& lines) {
    return std::to_string(std::ranges::count(lines, '\n')) + "\n" + lines;
  };
  const Workspace workspace;
  workspace.write("a.msh",
                  "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n" + counted(names) +
                      "$EndPhysicalNames\n$Nodes\n8\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 0 0 1\n"
                      "6 1 0 1\n7 1 1 1\n8 0 1 1\n$EndNodes\n$Elements\n" +
                      counted(cells + "99 5 2 9 9 1 2 3 4 5 6 7 8\n") + "$EndElements\n");
  return workspace.script("fem import mesh;a.msh\n" + script, {"--grow"});
}

}  // namespace

BOOST_AUTO_TEST_SUITE(group_meaning_test)

BOOST_AUTO_TEST_CASE(the_walls_of_a_strip_stay_its_walls) {
  const Outcome outcome = growing_script(
      mesh("rectangle size 2,1 cells 2,1") +
      "fem group nodes ymin,ymax as walls\nfem refine xi 1,2\nfem define equation;c poisson\n"
      "fem define material;c source 8\nfem define initial;c fix 0 nodes walls\nfem solve\n"
      "fem evaluate solution at 1,0.5 quantity u\n");
  BOOST_TEST(agree({outcome.number("u")}, {1}, 1e-11));
}

// Two refinements of 2 x 1 (x 1) linear cells leave a lattice of 9 x 5 (x 5) nodes.
BOOST_AUTO_TEST_CASE(each_selection_keeps_its_place_in_each_shape) {
  struct Case {
    std::string selection;
    double in_plane;
    double in_space;
  };
  const std::vector<Case> cases{{"ymin,ymax", 18, 90},
                                {"ymin as g\nfem renumber\nfem group;add nodes ymax", 18, 90},
                                {"where \"y < 0.01 || y > 0.99\"", 18, 90},
                                {"boundary", 24, 162},
                                {"external", 24, 162},
                                {"common xmin and ymin,ymax", 2, 10},
                                {"where \"x < 0.01 && (y < 0.01 || y > 0.99)\"", 2, 10},
                                {"all_nodes", 45, 225},
                                {"in elements all", 45, 225},
                                {"where \"x < 1.01\"", 25, 125},
                                {"where \"abs(x - 1) < 0.01\"", 5, 25}};
  for (const std::string shape : {"quad4", "tri3", "quad9", "tri6", "hex8", "tet4", "tet10"}) {
    const bool is_plane = shape[0] == 'q' || shape[1] == 'r';
    const bool is_linear = shape.back() == '4' || shape.back() == '3' || shape.back() == '8';
    std::string script;
    Vector expected;
    for (const Case& one : cases) {
      script += mesh(
          (is_plane ? "rectangle size 2,1 cells 2,1 shape " : "box size 2,1,1 cells 2,1,1 shape ") +
          shape);
      script += fmt::format("fem group nodes {} as g\nfem refine xi {}{}\n{}", one.selection,
                            is_plane ? "1,2" : "1,2,3", is_linear ? " times 2" : "", list_sizes);
      expected.push_back(is_plane ? one.in_plane : one.in_space);
    }
    BOOST_TEST_CONTEXT(shape) {
      BOOST_TEST(sizes_of(growing_script(script), "g") == expected,
                 boost::test_tools::per_element());
    }
  }
}

BOOST_AUTO_TEST_CASE(curved_walls_gain_the_middles_of_their_chords) {
  const std::string tube = mesh("box size 1,1,1 cells 8,1,1") +
                           "fem change nodes map \"(1+y)*sin(2*pi*x)\" \"(1+y)*cos(2*pi*x)\" z\n";
  const std::string edit = " as g\nfem merge nodes\nfem refine xi 1,2,3\n" + list_sizes;
  BOOST_TEST(size_of_g(growing_script(tube + "fem group nodes where \"x^2 + y^2 > 3.99\"" +
                                      edit)) == 16 * 3);
  BOOST_TEST(size_of_g(growing_script(tube + "fem group nodes ymin,ymax" + edit)) == 2 * 16 * 3);
}

// The corner triangles have all their nodes on the boundary.
BOOST_AUTO_TEST_CASE(numbers_on_the_boundary_stay_there) {
  BOOST_TEST(
      size_of_g(growing_script(mesh("rectangle size 1,1 cells 2,2 shape tri3") +
                               "fem group nodes 1..4,6..9 as g\nfem refine\n" + list_sizes)) == 16);
}

BOOST_AUTO_TEST_CASE(physical_groups_keep_their_dimension) {
  const auto refined = [](const std::string& name, const std::string& cells) {
    return size_of_g(imported(name + " \"g\"\n", cells, "fem refine xi 1,2,3\n" + list_sizes));
  };
  BOOST_TEST(refined("0 1", "1 15 2 1 1 1\n2 15 2 1 2 2\n") == 2);
  BOOST_TEST(refined("1 1", "1 1 2 1 1 1 2\n2 1 2 1 2 3 4\n") == 6);
  BOOST_TEST(refined("2 1", "1 3 2 1 1 1 2 3 4\n2 3 2 1 2 5 6 7 8\n") == 18);
  BOOST_TEST(refined("3 9", "") == 27);
}

BOOST_AUTO_TEST_CASE(a_name_in_two_dimensions_is_reported_and_can_be_told_apart) {
  const Outcome outcome = imported("2 1 \"g\"\n3 9 \"g\"\n", "1 3 2 1 1 1 2 3 4\n", list_sizes);
  BOOST_TEST(mentions(outcome.err, "The name g is given to a surface and a volume"));
  BOOST_TEST(sizes_of(outcome, "g_surface").at(0) == 4);
  BOOST_TEST(sizes_of(outcome, "g_volume").at(0) == 8);
}

BOOST_AUTO_TEST_CASE(a_new_group_may_not_quietly_split_a_name) {
  BOOST_TEST(mentions(imported("3 9 \"g\"\n", "", "fem group faces where \"x < 0.1\" as G\n").err,
                      "one place in a list of faces, and another in a list of elements or nodes"));
  const std::string square = mesh("rectangle size 1,1 cells 2,2");
  BOOST_TEST(mentions(growing_script(square + "fem group nodes 1 as xmin\n").err, "The name xmin"));
  BOOST_TEST(
      succeeded(growing_script(square + "fem group nodes where \"x < 0.1\" as xmin\n"
                                        "fem group nodes 1 as a\nfem group elements 4 as a\n")));
}

BOOST_AUTO_TEST_SUITE_END()
