// What is written must be fit to read, by femish and by Zinc.

#include <boost/test/unit_test.hpp>

#include "formats/ex_samples.hpp"
#include "support/workspace.hpp"

namespace femish::testing {
namespace {

// Whether some word holds two reals.
bool has_touching_reals(const std::string& text) {
  int exponents = 0;
  for (std::size_t i = 1; i < text.size(); ++i) {
    if (text[i] == ' ' || text[i] == '\n') exponents = 0;
    if (text[i - 1] == 'E' && (text[i] == '+' || text[i] == '-') && ++exponents > 1) return true;
  }
  return false;
}

// The lines of each face of an export, in order.
std::vector<std::vector<int>> lines_by_face(const std::string& text) {
  std::vector<std::vector<int>> faces;
  for (const std::string& line : split(text, '\n')) {
    if (line.starts_with(" Element: 0 ") && !line.starts_with(" Element: 0 0 "))
      faces.emplace_back();
    if (line.starts_with("   0 0 ")) faces.back().push_back(std::stoi(line.substr(7)));
  }
  return faces;
}

std::string linear_solid(const std::string& basis,
                         const std::vector<std::array<double, 3>>& corners) {
  SampleField geometry{cartesian, std::vector(3, SampleComponent{basis})};
  for (const auto& corner : corners) {
    for (int axis = 0; axis < 3; ++axis) geometry.components[axis].nodes.push_back({corner[axis]});
  }
  return one_element(3, {geometry});
}

}  // namespace

BOOST_AUTO_TEST_SUITE(readable_exports_test)

BOOST_AUTO_TEST_CASE(a_long_exponent_keeps_its_blank) {
  const Workspace workspace;
  workspace.write("points.csv", "x,y,z\n1,-2e-120,-3e-120\n1,-1.23456789e-120,-1.23456789e200\n");
  const Outcome outcome = workspace.script(
      "fem define coordinates 3,1\nfem import data;points.csv\nfem export data;points\n"
      "rename 'points.exdata', 'points.exf'\nfem import mesh;points.exf\n"
      "fem list nodes\nfem export nodes;again",
      {"--grow"});
  BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  BOOST_TEST(mentions(workspace.read("points.exf"), "0.10000E+01 -0.20000E-119 -0.30000E-119"));
  BOOST_TEST(mentions(workspace.read("again.exnode"), " -0.1234567890000000E-119\n"));
  BOOST_TEST(!has_touching_reals(outcome.out));
}

BOOST_AUTO_TEST_CASE(negative_stresses_stand_apart) {
  const Outcome outcome = Workspace().script(
      "fem define mesh;c box size 1,1,1 cells 1,1,1 origin -2,-2,-2\n"
      "fem define equation;c elasticity\nfem define material;c young 1 poisson_ratio 0.3\n"
      "fem define initial;c fix 0,0,0 nodes xmin\nfem define initial;c force -1,-1,-1 nodes xmax\n"
      "fem solve\nfem list stress",
      {"--grow"});
  BOOST_TEST(mentions(outcome.out, "X(j,0):      -0.1789E+01 -0.1789E+01 -0.1789E+01\n"));
  BOOST_TEST(!has_touching_reals(outcome.out));
}

// The cube has 8 nodes, 12 lines and 6 faces, and there are 2 data points.
BOOST_AUTO_TEST_CASE(no_offset_passes_the_highest_number) {
  constexpr int most = 2147483647;
  const Workspace workspace;
  workspace.write("points.csv", "0,0,0\n1,1,1\n");
  const std::string others = "elements;a offset_nodes 0 offset_lines 0 offset_faces 0";
  for (const auto& [command, count] :
       std::vector<std::pair<std::string, int>>{{"nodes;a offset", 8},
                                                {"elements;a offset_nodes", 8},
                                                {"elements;a offset_lines", 12},
                                                {"elements;a offset_faces", 6},
                                                {others + " offset_elem", 1},
                                                {"data;a offset", 2}}) {
    const Outcome outcome = workspace.script(
        fmt::format("fem define mesh;c box size 1,1,1 cells 1,1,1\nfem import data;points.csv\n"
                    "fem export {0} {1}\nprint \"fits\\n\"\nfem export {0} {2}",
                    command, most - count, most - count + 1),
        {"--grow"});
    BOOST_TEST(mentions(outcome.out, "fits"));
    BOOST_TEST(failed_with(outcome, fmt::format("be at most {}", most - count)));
  }
  const Outcome gauss = workspace.script(
      "fem define mesh;c box size 1,1,1 cells 1,1,1 shape hex27\n"
      "fem define equation;c finite_elasticity\nfem define material;c law neo_hookean constants 1\n"
      "fem define initial;c fix 0,0,0 nodes xmin\nfem solve\nfem export gauss;g offset 2147483640",
      {"--grow"});
  BOOST_TEST(failed_with(gauss, "makes a number above"));
  BOOST_TEST(!workspace.exists("g.exdata"));
}

BOOST_AUTO_TEST_CASE(no_two_fields_get_one_name) {
  const Workspace workspace;
  workspace.write("points.csv", "0,1\n");
  const std::string rod = "fem define mesh;c line size 1 cells 1\n";
  BOOST_TEST(
      failed_with(workspace.script(rod + "fem import data;points field\n"
                                         "fem export data;a field_nums 1 field_name coordinates"),
                  "two fields called coordinates"));
  BOOST_TEST(failed_with(workspace.script(rod + "fem define equation;c laplace\n"
                                                "fem define initial;c fix 0 nodes xmin\nfem solve\n"
                                                "fem export nodes;a field name flux"),
                         "two fields called flux"));
}

// y and the second field differ from x in their factors, and the first field in its basis.
BOOST_AUTO_TEST_CASE(bases_of_one_name_share_a_set_of_scale_factors) {
  SampleField geometry = cubic_roof();
  const SampleComponent linear{"l.Lagrange*l.Lagrange", {{1}, {2}, {3}, {4}}};
  std::string text = one_element(
      2, {geometry, {"general, field, rectangular cartesian", {linear, geometry.components[1]}}});
  text.replace(text.rfind("1 2 3 4\n Element"), 7, "1 0 3 0");
  const Workspace workspace;
  workspace.write("a.exf", text);
  const Outcome outcome = workspace.script(
      "fem import mesh;a.exf\nfem export $_;b for qw(nodes elements)\nfem import mesh;b\n"
      "fem export elements;c\nfem list mesh",
      {"--grow"});
  BOOST_TEST(outcome.number("area") == 1.25, boost::test_tools::tolerance(1e-11));
  const std::string written = workspace.read("b.exelem");
  BOOST_TEST(mentions(written,
                      "sets= 2\n   c.Hermite*c.Hermite, #Scale factors=32\n"
                      "   l.Lagrange*l.Lagrange, #Scale factors= 4\n"));
  BOOST_TEST(mentions(written, "Scale factor indices:  29  30  31  32\n Element"));
  BOOST_TEST(workspace.read("c.exelem") == written);
}

// With corners a, b, c..., Zinc lists these lines for the faces.
BOOST_AUTO_TEST_CASE(faces_list_their_lines_as_zinc_does) {
  const auto check = [](const std::string& solid, const Words& lines, const Words& expected) {
    const Workspace workspace;
    workspace.write("a.exf", solid);
    BOOST_TEST_REQUIRE(
        succeeded(workspace.script("fem import mesh;a\nfem export elements;b", {"--grow"})));
    Words found;
    for (const std::vector<int>& face : lines_by_face(workspace.read("b.exelem"))) {
      found.emplace_back();
      for (const int line : face)
        found.back() += (found.back().empty() ? "" : " ") + lines[line - 1];
    }
    BOOST_TEST(found == expected, boost::test_tools::per_element());
  };
  check(linear_solid("l.simplex(2;3)*l.simplex*l.simplex",
                     {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}),
        split("ab ac ad bc bd cd", ' '), {"ad ac cd", "ab ad bd", "bc ac ab", "cd bd bc"});
  check(linear_solid("l.simplex(2)*l.simplex*l.Lagrange",
                     {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}}),
        split("ab ac ad bc be cf de df ef", ' '),
        {"ad cf ac df", "be ad ab de", "cf be bc ef", "ac ab bc", "df de ef"});
}

// The rod's number is also that of one of the plate's lines.
BOOST_AUTO_TEST_CASE(groups_of_two_dimensions_keep_their_members) {
  const Workspace workspace;
  const std::string rod =
      one_element(1, {{cartesian, {{"l.Lagrange", {{0}, {1}}}, {"l.Lagrange", {{0}, {0}}}}}});
  workspace.write("a.exf", one_element(2, {cubic_roof()}) +
                               replaced(rod.substr(rod.find(" Shape.")), "1 0 0", "2 0 0"));
  BOOST_TEST_REQUIRE(succeeded(workspace.script(
      "fem import mesh;a\nfem export nodes;b\nfem export elements;plate as plate elements 1\n"
      "fem export elements;rod as rod elements 2",
      {"--grow"})));
  workspace.write("b.exelem", workspace.read("plate.exelem") + workspace.read("rod.exelem"));
  const Outcome outcome = workspace.script("fem import mesh;b\nfem list groups", {"--grow"});
  BOOST_TEST(mentions(outcome.out, " plate =     1\n rod =     2\n"));
  BOOST_TEST(omits(outcome.out, "rod =     1"));
}

BOOST_AUTO_TEST_CASE(a_mirrored_mesh_comes_back_as_it_went) {
  for (const std::string shape : {"hex8", "tet10", "hermite"}) {
    const Workspace workspace;
    const Outcome outcome = workspace.script(
        "fem define mesh;c box size 1,2,3 cells 2,1,1 shape " + shape +
            "\nfem change nodes reflect in 1\nfem export $_;a for qw(nodes elements)\n"
            "fem import mesh;a\nfem export $_;b for qw(nodes elements)\nfem list mesh",
        {"--grow"});
    BOOST_TEST(succeeded(outcome));
    BOOST_TEST(outcome.number("volume") == 6, boost::test_tools::tolerance(1e-11));
    BOOST_TEST((workspace.read("b.exelem") == workspace.read("a.exelem")), shape);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace femish::testing
