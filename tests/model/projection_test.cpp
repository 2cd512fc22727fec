#include <boost/test/unit_test.hpp>

#include "fitting_cases.hpp"

using namespace femish::testing;
using std::cos, std::sin, std::numbers::pi;

namespace {

const std::string two_cells = "fem define mesh;c rectangle size 2,1 cells 2,1\n";
const std::string box = "fem define mesh;c box size 2,1,1 cells 2,1,1\n";

Outcome projected(const std::string& mesh, const std::string& points, const std::string& method,
                  const Workspace& workspace = Workspace()) {
  workspace.write("points.txt", points);
  Outcome outcome = workspace.script(mesh + "fem import data;points\nfem define xi;c " + method +
                                     "\nfem list xi\n");
  BOOST_TEST_REQUIRE(succeeded(outcome));
  return outcome;
}

std::string prolate_point(double lambda, double mu, double theta) {
  const double rho = 2 * std::sinh(lambda) * sin(mu * pi / 180);
  return fmt::format("{} {} {}\n", 2 * std::cosh(lambda) * cos(mu * pi / 180),
                     rho * cos(theta * pi / 180), rho * sin(theta * pi / 180));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(projection_test)

BOOST_AUTO_TEST_CASE(the_methods_differ_beyond_the_edge) {
  const std::string points = "x y z\n0.25 0.5 0\n1.5 0.75 3\n2.5 0.5 1\n";
  const Outcome closest = projected(two_cells, points, "closest");
  BOOST_TEST(agree(listed_numbers(closest, "point 2"), {2, 0.5, 0.75}));
  BOOST_TEST(agree(listed_numbers(closest, "point 3"), {2, 1, 0.5}));
  for (const std::string method : {"orthogonal", "linear", ""}) {
    const Outcome outcome = projected(two_cells, points, method);
    BOOST_TEST(agree(listed_numbers(outcome, "point 2"), {2, 0.5, 0.75}));
    BOOST_TEST(outcome.value("point 3") == "unprojected");
  }
  const Outcome contained = projected(two_cells, points, "contain");
  BOOST_TEST(agree(listed_numbers(contained, "point 1"), {1, 0.25, 0.5}));
  BOOST_TEST(contained.number("unprojected") == 2);
  BOOST_TEST(projected(two_cells, points, "closest max 2").value("point 2") == "unprojected");
  BOOST_TEST(agree(listed_numbers(projected(two_cells, points, "closest elements 1"), "point 2"),
                   {1, 1, 0.75}));
}

BOOST_AUTO_TEST_CASE(contain_takes_the_first_element_listed) {
  BOOST_TEST(
      agree(listed_numbers(projected(two_cells, "1 0.5\n", "contain"), "point 1"), {1, 1, 0.5}));
  BOOST_TEST(
      agree(listed_numbers(projected(two_cells, "1 0.5\n", "contain elements 2,1"), "point 1"),
            {2, 0, 0.5}));
}

// The centre of the short arm is nearer, and a walk from there ends on that arm.
BOOST_AUTO_TEST_CASE(the_nearest_point_is_found_across_a_fold) {
  const Workspace workspace;
  const IpNodes nodes{{{-9}, {0}}, {{1}, {0}}, {{1}, {1}}, {{-1}, {1}}};
  write_mesh(workspace, {.count = 2}, {"1"}, nodes, {{{1, 2}}, {{2, 3}}, {{3, 4}}});
  BOOST_TEST(agree(
      listed_numbers(projected(std::string(read_mesh), "0 0.4\n", "closest", workspace), "point 1"),
      {1, 0.9}));
}

BOOST_AUTO_TEST_CASE(faces_give_the_side_and_all_three_xi) {
  const std::string points = "1.5 0.25 0.9\n3 2 0.5\n";
  const Outcome outer =
      projected(box, points, "closest_face external seed_points 3 cross_boundaries");
  BOOST_TEST(agree(listed_numbers(outer, "point 1"), {2, 6, 0.5, 0.25, 1}));
  const Outcome end = projected(box, points, "closest_face faces xmax orthogonal");
  BOOST_TEST(agree(listed_numbers(end, "point 1"), {2, 2, 1, 0.25, 0.9}));
  BOOST_TEST(end.value("point 2") == "unprojected");
}

BOOST_AUTO_TEST_CASE(linear_keeps_the_angles_of_a_prolate_point) {
  const Workspace workspace;
  IpNodes nodes;
  for (int i = 0; i < 16; ++i)
    nodes.push_back({{i < 8 ? 0.5 : 0.9}, {i % 8 < 4 ? 30.0 : 110.0}, {90.0 * ((4 - i % 4) % 4)}});
  std::vector<IpElement> elements = tube_elements(4, 1);
  write_mesh(workspace, {.system = 4}, {"11"}, nodes, elements, 2);
  const std::string points =
      prolate_point(0.6, 50, 337.5) + prolate_point(1.2, 90, 45) + prolate_point(0.6, 10, 45);
  const Outcome surface = projected(std::string(read_mesh), points, "linear", workspace);
  BOOST_TEST(agree(listed_numbers(surface, "point 1"), {1, 0.25, 0.25}));
  BOOST_TEST(agree(listed_numbers(surface, "point 2"), {4, 0.5, 0.75}));
  BOOST_TEST(surface.value("point 3") == "unprojected");

  for (IpElement& element : elements) {
    for (int i = 0; i < 4; ++i) element.nodes.push_back(element.nodes[i] + 8);
  }
  write_mesh(workspace, {.system = 4}, {"111"}, nodes, elements, 2);
  for (const std::string method : {"linear", "contain"}) {
    const Outcome wall = projected(std::string(read_mesh), points, method, workspace);
    BOOST_TEST(agree(listed_numbers(wall, "point 1"), {1, 0.25, 0.25, 0.25}));
    BOOST_TEST(wall.number("unprojected") == 2);
  }
}

BOOST_AUTO_TEST_CASE(contact_points_sample_faces_with_their_second_direction_fastest) {
  const Outcome centres =
      Workspace().script(box +
                         "fem define xi;c contact_points faces xmax points 2 by 4\n"
                         "fem define data;c from_xi\nfem list data\n");
  BOOST_TEST_REQUIRE(succeeded(centres));
  BOOST_TEST(centres.number("projected") == 8);
  BOOST_TEST(agree(listed_numbers(centres, "point 2"), {2, 2, 0.25, 0.375, 1, 1, 1}));
  const Outcome edges = Workspace().script(
      box + "fem define xi;c contact_points faces zmax points 3 boundary\nfem list data\n");
  BOOST_TEST(agree(listed_numbers(edges, "point 17"), {17, 2, 0.5, 1, 1, 1, 1}));
}

BOOST_AUTO_TEST_CASE(groups_of_points_are_projected_apart) {
  const Workspace workspace;
  workspace.write("low.txt", "0.5 0.5 0.9\n");
  workspace.write("high.txt", "0.5 0.5 0.1\n");
  const Outcome outcome = workspace.script(box + R"(
fem import data;low as low
fem import data;high as high append
fem define xi;c closest_face faces zmin data low
fem define xi;c closest_face faces zmax data high
fem list xi
fem define fit;c geometry
fem list fit
)");
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(agree(listed_numbers(outcome, "point 1"), {1, 5, 0.5, 0.5, 0}));
  BOOST_TEST(agree(listed_numbers(outcome, "point 2"), {1, 6, 0.5, 0.5, 1}));
  BOOST_TEST(outcome.number("faces") == 4);
}

BOOST_AUTO_TEST_CASE(the_nodes_of_one_region_are_located_in_another) {
  const Workspace workspace;
  workspace.write("two.ipregi",
                  " CMISS Version 2.1  ipregi File Version 1\n Heading:\n\n The total number of "
                  "regions is [1]: 2\n");
  workspace.write("guest.ipnode", ipnode({{{1.5}, {0.25}, {0.75}}, {{5}, {0}, {0}}}, 0, 0, 101));
  const Outcome outcome = workspace.script(box + R"(
fem define regions;r;two
fem define nodes;r;guest region 2
fem define xi;c nodes of 2 in 1
fem define xi;w nodes
fem define xi;r nodes
fem list xi nodes
)",
                                           {"--grow"});
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(agree(listed_numbers(outcome, "node 101"), {2, 0.5, 0.25, 0.75}));
  BOOST_TEST(outcome.value("node 102") == "unprojected");
  BOOST_TEST(workspace.read("guest.ipxi").starts_with("  101    2   0.5000000000000000E+00"));
}

BOOST_AUTO_TEST_CASE(options_of_another_method_are_refused) {
  const Workspace workspace;
  workspace.write("points.txt", "0 0 0\n");
  const std::string start = box + "fem import data;points\nfem define xi;c ";
  BOOST_TEST(failed_with(workspace.script(start + "contain max 1"),
                         R"("maximum" does not go with "contain")"));
  BOOST_TEST(failed_with(workspace.script(start + "closest contain"), "does not go with"));
  BOOST_TEST(failed_with(workspace.script(start + "closest_face"), "needs faces"));
  BOOST_TEST(failed_with(workspace.script(start + "contact_points external points 30000"),
                         "Increase NDM"));
}

BOOST_AUTO_TEST_SUITE_END()
