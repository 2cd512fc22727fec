// Parts that meet at a node or an edge: mechanisms are refused, and structures are solved.

#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

const std::string elastic =
    "fem define equation;c elasticity\nfem define material;c young 1000 poisson_ratio 0.3\n";

/// Unit squares on a diagonal, which share the corner (1, 1).
const std::string two_squares = "rectangle size 2,2 cells 2,2 hole 1,1,2,2 hole 2,2,1,1 shape ";
const std::string two_cubes = "box size 2,2,1 cells 2,2,1 hole 1,1,2,2 hole 2,2,1,1 shape ";

std::string fixed(const std::string& condition, const std::string& options = "") {
  return "fem group nodes where \"" + condition + "\" as held\nfem define initial;c fix 0 " +
         options + " nodes held\n";
}

}  // namespace

BOOST_AUTO_TEST_SUITE(hinges_test)

BOOST_AUTO_TEST_CASE(a_part_on_one_node_or_edge_is_a_mechanism) {
  for (const auto& [shape, nodes] :
       std::map<std::string, std::string>{{two_squares + "quad4", "at node 4>"},
                                          {two_squares + "tri6", "at node 9>"},
                                          {two_cubes + "hex8", "at nodes 4, 11>"},
                                          {two_cubes + "tet10", "at nodes 9, 26, 43>"}}) {
    const Outcome outcome =
        growing_script(mesh(shape) + elastic + fixed("x < 0.1") + "fem solve\n");
    BOOST_TEST(failed_with(outcome, "mechanism"));
    BOOST_TEST(mentions(outcome.err, nodes));
  }
}

BOOST_AUTO_TEST_CASE(finite_elasticity_refuses_a_slanting_hinge) {
  BOOST_TEST(failed_with(growing_script(mesh(two_cubes + "hex27") +
                                        "fem change nodes rotate by 40 axis 1,2,3\n"
                                        "fem define equation;c finite_elasticity\n"
                                        "fem define material;c law neo_hookean constants 1\n"
                                        "fem define initial;c fix 0 nodes xmin\nfem solve\n"),
                         "at nodes 9, 26, 43>"));
}

BOOST_AUTO_TEST_CASE(a_roller_stops_the_swing_unless_it_points_at_the_hinge) {
  const std::string start = mesh(two_squares + "quad9") + elastic + fixed("x < 0.1");
  const std::string level_with_hinge = "x > 1.9 && y < 1.1";
  BOOST_TEST(
      succeeded(growing_script(start + fixed(level_with_hinge, "component y") + "fem solve\n")));
  BOOST_TEST(failed_with(
      growing_script(start + fixed(level_with_hinge, "component x") + "fem solve\n"), "mechanism"));
}

// With the crown at (1, 1) and pins at (0, 0) and (2, 1), the right half is a level strut.
BOOST_AUTO_TEST_CASE(a_three_hinged_arch_has_the_reactions_of_statics) {
  const std::string start = mesh(two_squares + "quad9") + elastic + fixed("x + y < 0.1");
  const Outcome arch = growing_script(start + fixed("x > 1.9 && y < 1.1") +
                                      "fem define initial;c force 0,-1 nodes 9\nfem solve\n"
                                      "fem evaluate reactions nodes 1\n");
  BOOST_TEST(succeeded(arch));
  BOOST_TEST(agree({arch.number("reaction_x"), arch.number("reaction_y")}, {1, 1}, 1e-9));
  BOOST_TEST(
      failed_with(growing_script(start + fixed("x + y > 3.9") + "fem solve\n"), "mechanism"));
}

BOOST_AUTO_TEST_CASE(a_linkage_of_four_bars_is_a_mechanism_until_one_is_held) {
  const std::string start =
      mesh(
          "rectangle size 3,3 cells 3,3 hole 1,1,1,1 hole 3,3,1,1 hole 2,2,2,2 hole 1,1,3,3 "
          "hole 3,3,3,3 shape quad4") +
      "fem define equation;c elasticity\nfem define material;c young 1 poisson_ratio 0\n" +
      fixed("y < 0.1");
  BOOST_TEST(failed_with(growing_script(start + "fem solve\n"), "at nodes 4, 5, 8, 9>"));
  BOOST_TEST(succeeded(growing_script(start + fixed("y > 2.9", "component x") + "fem solve\n")));
}

BOOST_AUTO_TEST_CASE(a_swing_is_a_mode_of_no_frequency) {
  const Outcome outcome = growing_script(
      mesh(two_squares + "quad9") +
      "fem define equation;c modal\nfem define material;c young 1 poisson_ratio 0 density 1\n" +
      fixed("x < 0.1") +
      "fem solve\nfem list modal\nprint \" ratio = \", $FREQUENCY_1 / $FREQUENCY_2, \"\\n\";\n");
  BOOST_TEST(outcome.number("ratio") < 1e-5);
}

BOOST_AUTO_TEST_SUITE_END()
