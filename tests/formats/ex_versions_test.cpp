// Versions 2 and 3 of the EX format, and what any version may hold that a mesh does not.

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "formats/ex_samples.hpp"
#include "support/corpus.hpp"

namespace femish::testing {
namespace {

using boost::test_tools::tolerance;

std::string stored(const std::string& name) {
  return read_file(FEMISH_SOURCE_DIR "/tests/robustness/samples/" + name);
}

Outcome after_import(const std::string& text, const std::string& then = "fem list mesh") {
  const Workspace workspace;
  workspace.write("sample.exf", text);
  return workspace.script("fem import mesh;sample.exf\n" + then, {"--grow"});
}

std::string geometry_heading(std::size_t count) {
  return fmt::format("#Fields=1\n1) coordinates, coordinate, real, #Components={}\n", count);
}

// The start of a version 2 file. Each node has its values by coordinate, then by label.
std::string nodes_with(const std::string& labels, const std::vector<std::vector<double>>& nodes) {
  const std::size_t per_axis = split(labels, ',').size();
  std::string text = "EX Version: 2\n" + geometry_heading(nodes[0].size() / per_axis);
  for (std::size_t axis = 0; axis < nodes[0].size() / per_axis; ++axis)
    text += fmt::format(" {}. #Values={} ({})\n", "xyz"[axis], per_axis, labels);
  for (std::size_t node = 0; node < nodes.size(); ++node)
    text += fmt::format("Node: {}\n {}\n", node + 1, fmt::join(nodes[node], " "));
  return text;
}

// Blocks that take the same labels from each of the local nodes from `first` to `last`.
std::string blocks_of(const std::string& labels, int first, int last) {
  std::string text;
  for (int node = first; node <= last; ++node) {
    text += fmt::format("  {}. #Values={}\n   Value labels: {}\n", node, split(labels, ' ').size(),
                        labels);
  }
  return text;
}

std::string header_of(const std::string& basis, int axes, int nodes, const std::string& blocks,
                      const std::string& sets = "0") {
  std::string text = fmt::format("Shape. Dimension={}\n#Scale factor sets={}\n#Nodes={}\n{}",
                                 split(basis, '*').size(), sets, nodes, geometry_heading(axes));
  for (int axis = 0; axis < axes; ++axis) {
    text += fmt::format(" {}. {}, no modify, standard node based.\n  #Nodes={}\n{}", "xyz"[axis],
                        basis, nodes, blocks);
  }
  return text;
}

const std::string bilinear = "l.Lagrange*l.Lagrange";

}  // namespace

BOOST_AUTO_TEST_SUITE(ex_versions_test)

// The figures are those of Zinc's own tests.
BOOST_AUTO_TEST_CASE(zincs_files_are_as_zinc_finds_them) {
  const Workspace workspace;
  if (!copy_corpus_case(workspace, "ex2")) return;
  const Outcome shapes = workspace.script("fem import mesh;allshapes\nfem list mesh", {"--grow"});
  BOOST_TEST_REQUIRE(succeeded(shapes));
  BOOST_TEST(shapes.number("lines") == 33);
  BOOST_TEST(shapes.number("faces") == 24);
  BOOST_TEST(shapes.number("volume") == 19.0 / 6, tolerance(1e-11));
  const Outcome outside = workspace.script(
      "fem import mesh;allshapes.ex3\nfem list faces faces boundary total", {"--grow"});
  BOOST_TEST(outside.number("area") == 15.194452528531, tolerance(1e-11));

  const Outcome cubes =
      workspace.script("fem import mesh;two_cubes_hermite_nocross.ex2\nfem list mesh", {"--grow"});
  BOOST_TEST_REQUIRE(succeeded(cubes));
  BOOST_TEST(cubes.number("lines") == 20);
  BOOST_TEST(cubes.number("faces") == 11);
  BOOST_TEST(cubes.number("volume") == 2, tolerance(1e-11));
}

// A scaffold's element, 2 by 3, whose slopes are by arc length.
BOOST_AUTO_TEST_CASE(a_mesh_without_cross_derivatives_can_be_solved_on) {
  std::string blocks;
  for (int node = 1; node <= 4; ++node) {
    blocks += blocks_of("value d/ds1 d/ds2", node, node) + "   Scale factor indices: 0 1 2\n" +
              blocks_of("zero", 0, 0);
  }
  const Outcome outcome = after_import(
      nodes_with("value,d/ds1,d/ds2",
                 {{0, 1, 0, 0, 0, 1}, {2, 1, 0, 0, 0, 1}, {0, 1, 0, 3, 0, 1}, {2, 1, 0, 3, 0, 1}}) +
          header_of("c.Hermite*c.Hermite", 2, 4, blocks, "1\n sizes, #Scale factors=2") +
          "Element: 1\nNodes:\n1 2 3 4\nScale factors:\n2 3\n",
      "fem define equation;c laplace\nfem define initial;c fix \"x*y\" nodes boundary\nfem solve\n"
      "fem evaluate solution at 0.5,0.7");
  BOOST_TEST(outcome.number("u") == 0.35, tolerance(1e-8));
}

BOOST_AUTO_TEST_CASE(versions_factors_and_sums_keep_the_shape) {
  const Workspace workspace;
  for (const std::string name : {"a.ex2", "b.ex3", "c.exf", "d.exformat"}) {
    workspace.write(name, stored("ex2.ex2"));
    const Outcome outcome = workspace.script(
        fmt::format("fem import mesh;{}\nfem export $_;out for qw(nodes elements)\n"
                    "fem list faces faces base total\nfem import mesh;out\nfem list mesh",
                    name),
        {"--grow"});
    BOOST_TEST(outcome.number("length") == 2, tolerance(1e-11));
    BOOST_TEST(outcome.number("area") == 2.75, tolerance(1e-11));
    BOOST_TEST(mentions(outcome.err, "of 1 node, such as node 6"));
  }
}

BOOST_AUTO_TEST_CASE(markers_are_left_out_and_times_start_at_the_first) {
  const Workspace workspace;
  workspace.write("a.ex3", stored("ex3.ex3"));
  const Outcome outcome = workspace.script(
      "fem import mesh;a\nfem list mesh\nfem export nodes;a nodes body\n"
      "fem export elements;a elements body",
      {"--grow"});
  BOOST_TEST(outcome.number("nodes") == 6);
  BOOST_TEST(outcome.number("volume") == 30, tolerance(1e-11));
  for (const char* const part : {"\"marker_name\" holds text", "\"marker_location\" holds places",
                                 "1 in all, from node 7", "vary in time"})
    BOOST_TEST(mentions(outcome.err, part));
  BOOST_TEST(mentions(workspace.read("a.exnode"), "0.7000000000000000E+01"));
  BOOST_TEST(omits(workspace.read("a.exnode"), "0.8000000000000000E+01"));
  BOOST_TEST(mentions(workspace.read("a.exelem"), "0.2500000000000000E+01"));
}

// Each is right-handed, 5 long, and has a triangle of sides 3, 4 and 5.
BOOST_AUTO_TEST_CASE(a_prism_may_lie_any_way_and_keeps_its_faces) {
  struct Prism {
    std::string basis;
    std::array<int, 3> sizes;
    std::array<double, 5> areas;
  };
  for (const auto& [basis, sizes, areas] :
       {Prism{"q.simplex(2)*q.simplex*q.Lagrange", {3, 4, 5}, {20, 15, 25, 6, 6}},
        Prism{"q.simplex(3)*q.Lagrange*q.simplex", {3, 5, 4}, {20, 6, 6, 15, 25}},
        Prism{"q.Lagrange*q.simplex(3)*q.simplex", {5, 3, 4}, {6, 6, 20, 15, 25}}}) {
    std::vector<std::vector<double>> nodes;
    for (int i = 0; i < 27; ++i) {
      const std::array steps{i % 3, i / 3 % 3, i / 9};
      int in_triangle = 0;
      for (int axis = 0; axis < 3; ++axis) in_triangle += sizes[axis] == 5 ? 0 : steps[axis];
      if (in_triangle > 2) continue;
      nodes.push_back(
          {sizes[0] * steps[0] / 2.0, sizes[1] * steps[1] / 2.0, sizes[2] * steps[2] / 2.0});
    }
    std::string text = nodes_with("value", nodes) +
                       header_of(basis, 3, 18, blocks_of("value", 1, 18)) +
                       "Element: 1\nFaces:\n1 2 3 4 5\nNodes:\n"
                       "1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18\n";
    std::string script;
    for (int face = 1; face <= 5; ++face) {
      text += fmt::format("Group name: f{0}\n!#mesh mesh2d, dimension=2\nElement: {0}\n", face);
      script += fmt::format("fem list faces faces f{} total\n", face);
    }
    const Outcome outcome = after_import(text, script + "fem list mesh");
    BOOST_TEST_REQUIRE(succeeded(outcome));
    BOOST_TEST(outcome.number("volume") == 30, tolerance(1e-11));
    for (int face = 0; face < 5; ++face)
      BOOST_TEST(outcome.numbers("area").at(face) == areas[face], tolerance(1e-11));
  }
}

// x = s, y = t and z = u (1 + s^3 t + 2 s t^2) lie in the serendipity space. The volume is 35/24.
BOOST_AUTO_TEST_CASE(a_serendipity_basis_is_exact) {
  std::vector<std::vector<double>> nodes;
  for (const double u : {0, 1}) {
    for (const double t : {0, 1}) {
      for (const double s : {0, 1}) {
        const double height = 1 + s * t * (s * s + 2 * t);
        nodes.push_back({s, 1, 0, 0, t, 0, 1, 0, u * height, u * t * (3 * s * s + 2 * t),
                         u * s * (s * s + 4 * t), height});
      }
    }
  }
  const std::string hermite = "c.HermiteSerendipity";
  const auto check = [&](const std::string& basis, const std::string& labels,
                         const std::vector<double>& last_z) {
    const Workspace workspace;
    workspace.write("a.exf", nodes_with("value,d/ds1,d/ds2,d/ds3", nodes) +
                                 header_of(basis, 3, 8, blocks_of(labels, 1, 8)) +
                                 "Element: 1\nNodes:\n1 2 3 4 5 6 7 8\n");
    const Outcome outcome = workspace.script(
        "fem import mesh;a\nfem list mesh\nfem export nodes;a version 2", {"--grow"});
    BOOST_TEST(outcome.number("volume") == 35.0 / 24, tolerance(1e-11));
    const std::vector<double> written = numbers_in(workspace.read("a.exnode"));
    BOOST_TEST(std::vector(written.end() - 8, written.end()) == last_z,
               boost::test_tools::per_element());
  };
  check(hermite + "(2)*" + hermite + "*l.Lagrange", "value d/ds1 d/ds2", {4, 5, 5, 7, 0, 0, 0, 0});
  check(hermite + "(2;3)*" + hermite + "*" + hermite, "value d/ds1 d/ds2 d/ds3",
        {4, 5, 5, 7, 4, 5, 5, 7});
}

// Two unit squares stand on one that is 2 wide, and meet in the middle of its top.
BOOST_AUTO_TEST_CASE(a_hanging_node_becomes_one_node) {
  const auto mean = [](const std::string& nodes) {
    return "  " + nodes +
           ". #Values=1\n   Value labels: value+value\n   Scale factor indices: 1+1\n";
  };
  const std::string set = "1\n half, #Scale factors=1";
  const Outcome outcome = after_import(
      nodes_with("value", {{0, 0}, {2, 0}, {0, 1}, {2, 1}, {0, 2}, {1, 2}, {2, 2}}) +
      header_of(bilinear, 2, 4, blocks_of("value", 1, 4)) + "Element: 1\nNodes:\n1 2 3 4\n" +
      header_of(bilinear, 2, 4, blocks_of("value", 1, 1) + mean("1+2") + blocks_of("value", 3, 4),
                set) +
      "Element: 2\nNodes:\n3 4 5 6\nScale factors:\n0.5\n" +
      header_of(bilinear, 2, 4, mean("2+1") + blocks_of("value", 2, 4), set) +
      "Element: 3\nNodes:\n3 4 6 7\nScale factors:\n0.5\n");
  BOOST_TEST(mentions(outcome.err, "gains 1 node, from node 8"));
  BOOST_TEST(outcome.number("area") == 4, tolerance(1e-11));
}

BOOST_AUTO_TEST_CASE(each_dimension_may_be_numbered_from_one) {
  const Workspace workspace;
  workspace.write("a.exf", nodes_with("value", {{0, 0}, {1, 0}, {0, 1}, {1, 1}, {4, 5}}) +
                               header_of("l.Lagrange", 2, 2, blocks_of("value", 1, 2)) +
                               "Element: 1\nNodes:\n4 5\n" +
                               header_of(bilinear, 2, 4, blocks_of("value", 1, 4)) +
                               "Element: 1\nNodes:\n1 2 3 4\n"
                               "Group name: stalk\n!#mesh mesh1d, dimension=1\nElement: 1\n");
  const Outcome outcome =
      workspace.script("fem import mesh;a\nfem export elements;a elements stalk", {"--grow"});
  BOOST_TEST(mentions(outcome.err, "1-D elements share numbers"));
  BOOST_TEST(workspace.read("a.exelem").starts_with(" Group name: 2..2\n Shape.  Dimension=1\n"));
}

BOOST_AUTO_TEST_CASE(a_group_may_have_elements_and_faces_of_its_own) {
  const Outcome outcome =
      after_import(stored("ex2.ex2") + "!#mesh mesh2d, dimension=2\nElement: 1\n",
                   "fem list faces faces base total\nfem group elements base as copy");
  BOOST_TEST(outcome.status == 0, outcome.err);
  BOOST_TEST(outcome.number("length") == 2, tolerance(1e-11));
}

BOOST_AUTO_TEST_CASE(a_field_that_cannot_be_held_does_not_cost_the_mesh) {
  const auto at_nodes = [](const std::string& kind, const std::string& rest) {
    return fmt::format("#Fields=1\n1) odd, field, {}, #Components=1\n 1.{}\n", kind, rest);
  };
  const auto in_elements = [](int dimension, int nodes, const std::string& rest) {
    return fmt::format(
        "Shape. Dimension={}\n#Scale factor sets=0\n#Nodes={}\n#Fields=1\n"
        "1) odd, field, real, #Components=1\n 1. {}\n",
        dimension, nodes, rest);
  };
  const std::string plain = " Value index=1, #Derivatives=0\nNode: 1\n";
  for (const std::string& odd :
       {at_nodes("string", plain + "'two\nlines'\nNode: 2\nword"),
        at_nodes("element_xi", plain + "E 1 2 0.5 0.5\nNode: 2\n/heart Element 1 2 0 1"),
        at_nodes("constant, real", "\nValues:\n3.14\nNode: 1"),
        at_nodes("indexed, Index_field=kind, #Values=2, string", "\nValues:\nred \"dark blue\""),
        at_nodes("oblate spheroidal, focus=2", plain + "1"),
        in_elements(2, 0,
                    bilinear + ", no modify, grid based.\n#xi1=2, #xi2=1\n"
                               "Element: 1 0 0\nValues:\n1 2 3 4 5 6"),
        in_elements(2, 1,
                    "constant*constant, no modify, standard node based.\n#Nodes=1\n"
                    "1. #Values=1\nValue indices: 1\nElement: 1 0 0\nNodes:\n1"),
        in_elements(1, 0,
                    "constant, no modify, grid based.\n#xi1=0\nElement: 0 0 1\nValues:\n1")}) {
    const Outcome outcome = after_import(one_element(2, {cubic_roof()}) + odd);
    BOOST_TEST(mentions(outcome.err, "left out"));
    BOOST_TEST(outcome.number("area") == 1.25, tolerance(1e-11));
  }
}

BOOST_AUTO_TEST_CASE(an_unknown_key_gets_a_warning) {
  const Outcome outcome =
      after_import(replaced(stored("ex2.ex2"), "set=turning", "set=turning, colour=\"a, b\""));
  BOOST_TEST(mentions(outcome.err, "\"colour\" is not known"));
  BOOST_TEST(outcome.number("area") == 2.75, tolerance(1e-11));
}

BOOST_AUTO_TEST_CASE(faults_are_named_with_their_line) {
  const std::string two = stored("ex2.ex2");
  const std::string three = stored("ex3.ex3");
  const std::vector<std::pair<std::string, std::string>> faults{
      {replaced(two, "#Values=3 (value,d/ds1(2))", "#Values=2 (value,d/ds1(2))"), "3 are named"},
      {replaced(two, "d/ds1,d/ds3)", "d/ds1,d/ds4)"), "unknown or repeated"},
      {replaced(two, "value d/ds1(2)", "value d/ds1(3)"), "Node 5 has no version 3"},
      {replaced(two, "d/ds1+d/ds3", "d/ds1+d2/ds1ds3"), "Node 6 has no d2/ds1ds3"},
      {replaced(two, "d/ds1+d/ds3", "d/ds1"), "one term for each"},
      {replaced(two, "2*3+4", "2*5+4"), "from 0 to 4"},
      {replaced(two, " 2 3 5 6", " 2 3 5 -1"), "Node -1 of element 2"},
      {replaced(three, "Node template: marker", "Node template: pin"), "\"pin\" is not defined"},
      {replaced(three, "sequence=beats", "sequence=days"), "\"days\" is not defined"},
      {replaced(three, "Node: 9\"", "Node: 9"), "closing quote"},
      {replaced(three, " 1 2 3 4 5 6", " 1 2 3 4 5 7"), "Node 7 has no coordinates"},
      {replaced(three, "5..7", "7..5"), "the end of a range"}};
  for (const auto& [text, cause] : faults) {
    const Outcome outcome = after_import(text);
    BOOST_TEST(failed_with(outcome, cause));
    BOOST_TEST(mentions(outcome.err, "sample.exf:"));
  }
  BOOST_TEST(after_import(replaced(three, "5..7", "5..2147483647")).peak_megabytes < 500);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace femish::testing
