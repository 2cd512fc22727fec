#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

// One cell on these nodes: a line or a quadrilateral.
std::string cell_on(const Words& positions) {
  std::string nodes;
  for (std::size_t i = 0; i < positions.size(); ++i)
    nodes += fmt::format("{} {}\n", i + 1, positions[i]);
  return fmt::format(
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{}\n{}$EndNodes\n"
      "$Elements\n1\n1 {}\n$EndElements\n",
      positions.size(), nodes, positions.size() == 2 ? "1 2 1 1 1 2" : "3 2 1 1 1 2 3 4");
}

const std::string importing = "fem import mesh;m\n";
const std::string elasticity = "fem define equation;c elasticity\n";

// A strain of 1, and so a stress of 1, over a length or area of 2.
const std::string tension = elasticity + R"(
fem define material;c young 1 poisson_ratio 0
fem group nodes where "x < 0.1" as left
fem group nodes where "x > 1.9" as right
fem define initial;c fix 0 nodes left
fem define initial;c fix 2 component x nodes right
fem solve
fem evaluate integral stress_xx variable s
print " stress = $s\n"
)";

}  // namespace

BOOST_FIXTURE_TEST_SUITE(flat_meshes_test, Workspace, *boost::unit_test::tolerance(1e-10))

BOOST_AUTO_TEST_CASE(the_advice_for_a_flat_or_straight_mesh_works) {
  for (const Words& positions :
       {Words{"0 0 5", "2 0 5", "2 1 5", "0 1 5.000000000000001"},
        Words{"0 0 0", "2 0 0", "2 0 1", "0 0 1"}, Words{"-3 0 0", "-3 2 0", "-3 2 1", "-3 0 1"},
        Words{"0 4 0", "2 4 0"}, Words{"1 0 7", "1 2 7"}, Words{"0 0 0", "0 0 2"}}) {
    BOOST_TEST_CONTEXT(positions.back()) {
      write("m.msh", cell_on(positions));
      const std::string advice = fmt::format("fem define coordinates {},1\n", positions.size() / 2);
      BOOST_TEST(failed_with(script(importing + elasticity), advice));
      const Outcome outcome = script(fmt::format("{}{}{}", importing, advice, tension));
      BOOST_TEST_REQUIRE(succeeded(outcome));
      BOOST_TEST(outcome.number("stress") == 2);
    }
  }
}

BOOST_AUTO_TEST_CASE(groups_stay_and_renamed_coordinates_are_pointed_out) {
  write("m.msh", cell_on({"0 3 0", "2 3 0", "2 3 1", "0 3 1"}));
  BOOST_TEST(failed_with(script(importing + "fem define equation;c elasticity plane_stress\n"),
                         "fem define coordinates 2,1"));
  const Outcome outcome = script(importing + "fem define coordinates 2,1\nfem list groups\n");
  BOOST_TEST(mentions(outcome.out, "z is now y"));
  BOOST_TEST(mentions(outcome.out, "surface_1"));
}

BOOST_AUTO_TEST_CASE(a_tilted_plane_is_turned_first) {
  write("m.msh", cell_on({"0 0 0", "2 0 0", "2 1 1", "0 1 1"}));
  BOOST_TEST(failed_with(script(importing + elasticity), "fem change nodes rotate"));
  BOOST_TEST(mentions(script(importing + "fem define coordinates 2,1\n").err, "are gone"));
  const Outcome outcome =
      script(importing + "fem change nodes rotate by -45 axis 1,0,0\nfem define coordinates 2,1\n" +
             tension);
  BOOST_TEST(outcome.number("stress") == 2 * std::sqrt(2));
}

BOOST_AUTO_TEST_SUITE_END()
