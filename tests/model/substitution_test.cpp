#include <boost/test/unit_test.hpp>

#include "fitting_cases.hpp"

using namespace femish::testing;

namespace {

// A bar that is stretched by a tenth, and keeps its width.
const std::string stretched = R"(fem define mesh;c rectangle size 2,1 cells 2,1 shape hermite
fem define equation;c elasticity plane_stress
fem define material;c young 1 poisson_ratio 0
fem define initial;c fix 0 nodes xmin
fem define initial;c fix 0.2 component x nodes xmax
fem solve
)";

}  // namespace

BOOST_AUTO_TEST_SUITE(substitution_test)

BOOST_AUTO_TEST_CASE(a_solution_moves_the_mesh_through_the_field) {
  const Outcome outcome = Workspace().script(stretched + R"(
fem update field from geometry
fem update field add solution
fem update field add solution variables 1
fem update field subtract solution
fem update nodes
fem list mesh
)",
                                             {"--grow"});
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(agree(outcome.numbers("area"), {2.2}));
}

BOOST_AUTO_TEST_CASE(points_are_projected_onto_the_deformed_mesh) {
  const Workspace workspace;
  workspace.write("points.txt", "1.65 0.25\n");
  const Outcome outcome = workspace.script(stretched + R"(
fem import data;points
fem define xi;c contain deformed
fem list xi
fem list data statistics
fem list data statistics deformed
)",
                                           {"--grow"});
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(agree(listed_numbers(outcome, "point 1"), {2, 0.5, 0.25}));
  BOOST_TEST(agree(outcome.numbers("max error"), {0.15, 0}));
}

BOOST_AUTO_TEST_CASE(a_fitted_field_becomes_the_solution) {
  const Workspace workspace;
  workspace.write("points.txt", scattered(100, [](double x, double y, double) {
                    return Row{x, y, 7, x * x * x * y};
                  }));
  const Outcome outcome =
      workspace.script(R"(fem define mesh;c rectangle size 1,1 cells 2,1 shape hermite
fem define equation;c laplace
fem import data;points field
fem define xi;c
fem define fit;c
fem fit
fem update solution substitute field variables 2
fem evaluate solution at 0.3,0.5
fem update solution add geometry variables 2
fem evaluate solution at 0.3,0.5
)");
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(agree(outcome.numbers("u"), {0.0135, 0.5135}));
}

BOOST_AUTO_TEST_CASE(a_finite_solution_is_the_deformed_coordinates) {
  const Workspace workspace;
  workspace.write("points.txt", "3 1.5 1\n");
  const Outcome outcome =
      workspace.script(R"(fem define mesh;c box size 2,1,1 cells 1,1,1 shape hermite
fem define equation;c finite_elasticity
fem define material;c law neo_hookean constants 1
fem update field from geometry
fem update solution add field
fem import data;points
fem define xi;c contain deformed
fem list xi
fem update field substitute solution variables 1
fem update nodes
fem list mesh
)",
                       {"--grow"});
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(agree(listed_numbers(outcome, "point 1"), {1, 0.75, 0.75, 0.5}));
  BOOST_TEST(agree(outcome.numbers("volume"), {4}));
}

BOOST_AUTO_TEST_CASE(a_substitution_that_cannot_be_made_says_why) {
  const std::string mesh = "fem define mesh;c rectangle size 1,1 cells 1,1\n";
  for (const auto& [command, message] : std::vector<std::array<std::string, 2>>{
           {"fem update field from solution", "Define an equation first"},
           {"fem update field from fibre", "There is no fibre"},
           {"fem update field from geometry add geometry", "does not go with"},
           {"fem update field from geometry variables 1 to 3", "cannot be made before"},
           {"fem update field from geometry variables 1 to 1,2", "1 variables cannot go to 2"}}) {
    BOOST_TEST(failed_with(Workspace().script(mesh + command), message));
  }
}

BOOST_AUTO_TEST_SUITE_END()
