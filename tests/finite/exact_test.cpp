// Problems set up by commands, against their exact solutions.

#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>

#include "finite/problem_text.hpp"

using namespace femish::testing;
namespace tt = boost::test_tools;

namespace {

// An eighth of a block, 2 long and 1 square, on rollers.
std::string block(std::string_view shape, std::string_view material) {
  return fmt::format(R"(set capacity grow
fem define mesh;c box size 2,1,1 cells 2,2,1 shape {}
fem define equation;c finite_elasticity
fem define material;c {}
fem define initial;c fix 0 component x nodes xmin
fem define initial;c fix 0 component y nodes ymin
fem define initial;c fix 0 component z nodes zmin
)",
                     shape, material);
}

const std::string corner = R"(fem evaluate solution at 2,1,1 quantity displacement
fem evaluate solution at 0.7,0.3,0.4 quantity stress
)";

const std::string solve = "fem solve\n" + corner;

}  // namespace

BOOST_FIXTURE_TEST_SUITE(exact_test, Workspace)

BOOST_AUTO_TEST_CASE(uniaxial_tension_on_every_shape, *boost::unit_test::tolerance(1e-8)) {
  for (const char* shape : {"hex8", "hex20", "hex27", "tet10", "hermite"}) {
    const Outcome outcome = script(block(shape, "law mooney_rivlin constants 1.5,0.4") +
                                   "fem define initial;c fix 2 component x nodes xmax\n" + solve);
    BOOST_TEST_REQUIRE(succeeded(outcome), shape << outcome.err);
    BOOST_TEST(outcome.number("uy") == 1 / std::sqrt(2) - 1);
    BOOST_TEST(outcome.number("stress_xx") == 2 * (4 - 0.5) * (1.5 + 0.4 / 2));
  }
}

// At a stretch of 1.5, the Cauchy stress is 2 (1.5^2 - 1 / 1.5) and the area is 1 / 1.5.
BOOST_AUTO_TEST_CASE(tractions_are_dead_and_pressures_follow, *boost::unit_test::tolerance(1e-8)) {
  const double stress = 2 * (2.25 - 1 / 1.5);
  for (const std::string& load :
       {fmt::format("traction {},0,0", stress / 1.5), fmt::format("pressure {}", -stress)}) {
    for (const char* shape : {"hex20", "tet10", "hermite"}) {
      const Outcome outcome =
          script(block(shape, "law neo_hookean constants 1") +
                 fmt::format("fem define initial;c {} faces xmax\n{}", load, solve));
      BOOST_TEST(outcome.number("ux") == 1);
    }
  }
}

// The foam, alpha = 0 and nu = 1/4, narrows by lambda^(-1/4) under mu (1 - lambda^(-5/2)).
BOOST_AUTO_TEST_CASE(blatz_ko_foam_in_tension, *boost::unit_test::tolerance(1e-8)) {
  const Outcome outcome = script(block("tet4", "law blatz_ko constants 3,0,0.25") +
                                 "fem define initial;c fix 0.8 component x nodes xmax\n" + solve);
  BOOST_TEST(outcome.number("uy") == std::pow(1.4, -0.25) - 1);
  BOOST_TEST(outcome.number("stress_xx") == 3 * (1 - std::pow(1.4, -2.5)));
}

// Free to shorten, it stops where 2 (lambda^2 - 1 / lambda) + T lambda^2 = 0.
BOOST_AUTO_TEST_CASE(active_stress_pulls_along_the_fibres, *boost::unit_test::tolerance(1e-8)) {
  const Outcome outcome = script(block("hermite", "law neo_hookean constants 1 active_stress 14") +
                                 "fem define fibre;c angle 90\n" + solve);
  BOOST_TEST(outcome.number("uy") == -0.5);
  BOOST_TEST(outcome.number("uz") == std::sqrt(2) - 1);
}

BOOST_AUTO_TEST_CASE(a_body_force_is_carried_by_the_pressure, *boost::unit_test::tolerance(1e-8)) {
  const Outcome outcome = script(block("hex27", "law neo_hookean constants 1 body_force 0,0,-3") +
                                 "fem define initial;c fix 0 component x nodes xmax\n"
                                 "fem define initial;c fix 0 component y nodes ymax\n" +
                                 solve);
  BOOST_TEST(outcome.number("stress_xx") == -3 * 0.6);
}

// In plane strain, P = mu (log(a B / (b A)) + (B^2 / b^2 - A^2 / a^2) / 2), with b^2 - a^2 = B^2 -
// A^2.
BOOST_AUTO_TEST_CASE(a_thick_tube_inflates_as_it_should) {
  const double outer = std::sqrt(1.5 * 1.5 + 3);
  const double pressure = 2 * (std::log(1.5 * 2 / outer) + (4 / (outer * outer) - 1 / 2.25) / 2);
  for (const char* shape : {"hex27", "hermite"}) {
    const Outcome outcome = script(fmt::format(R"tube(set capacity grow
fem define mesh;c box origin 1,0,0 size 1,1,1 cells 8,6,1 shape {}
fem change nodes map "x*cos(y*pi/2)" "x*sin(y*pi/2)" z
fem define equation;c finite_elasticity
fem define material;c law neo_hookean constants 1
fem define initial;c fix 0 component y nodes ymin
fem define initial;c fix 0 component x nodes ymax
fem define initial;c fix 0 component z nodes zmin,zmax
fem define initial;c pressure {} faces xmin
fem solve
fem evaluate solution at 1,0,0.5
fem list cavity faces xmin deformed apex 0,0,0
fem list elements total deformed
print " wall = $MESH_VOLUME\n"
)tube",
                                               shape, pressure));
    BOOST_TEST_REQUIRE(succeeded(outcome));
    BOOST_TEST(outcome.number("ux") == 0.5, tt::tolerance(5e-4));
    BOOST_TEST(outcome.number("wall") == 0.75 * std::numbers::pi, tt::tolerance(1e-4));
    // The cone from the origin fills two thirds of the quarter cylinder.
    BOOST_TEST(outcome.number("cavity volume") == 2.25 * std::numbers::pi / 6, tt::tolerance(5e-4));
  }
}

BOOST_AUTO_TEST_CASE(newton_converges_quadratically) {
  const Outcome outcome =
      script(block("hex27", "law guccione constants 2,8,2,4") +
             "fem define fibre;c angle 30 sheet \"20*x\"\n"
             "fem define initial;c pressure 0.8 faces zmax\nfem solve error 1e-14\n");
  std::vector<double> sums = numbers_after(outcome.out, "solution increments =");
  std::erase_if(sums, [](double sum) { return sum < 1e-11; });
  BOOST_TEST_REQUIRE(sums.size() >= 4U);
  const auto last = sums.rbegin();
  BOOST_TEST(std::log(last[0] / last[1]) / std::log(last[1] / last[2]) > 1.8);
}

BOOST_AUTO_TEST_CASE(increments_add_up_and_a_plain_solve_goes_to_the_full_load,
                     *boost::unit_test::tolerance(1e-10)) {
  const Outcome outcome = script(block("hex8", "law neo_hookean constants 1") +
                                 "fem define initial;c fix 1 component x nodes xmax\n"
                                 "fem solve increment 0.1 step 3\n" +
                                 corner + "fem solve increment -0.1\n" + corner + solve + solve);
  BOOST_TEST(outcome.numbers("ux") == std::vector({0.3, 0.2, 1.0, 1.0}), tt::per_element());
}

BOOST_AUTO_TEST_CASE(a_step_that_is_too_long_is_cut, *boost::unit_test::tolerance(1e-8)) {
  const double stress = 2 * 30 * std::exp(30 * (2.25 + 2 / 1.5 - 3)) * (2.25 - 1 / 1.5);
  const Outcome outcome =
      script(block("hex8", "law exponential constants 1,30") +
             fmt::format("fem define initial;c pressure {} faces xmax\n", -stress) + solve);
  BOOST_TEST(mentions(outcome.out, "Cutting"));
  BOOST_TEST(outcome.number("ux") == 1);
}

BOOST_AUTO_TEST_CASE(an_enclosed_body_keeps_its_undetermined_pressure) {
  const Outcome outcome = script(R"(set capacity grow
fem define mesh;c box size 1,1,1 cells 2,2,2 shape hex27
fem define equation;c finite_elasticity
fem define material;c law neo_hookean constants 1
fem define initial;c fix 0 nodes boundary
fem define initial;c fix "0.8*y" component x nodes boundary
fem solve
fem evaluate solution at 0.4,0.6,0.3 quantity stress
)");
  BOOST_TEST(outcome.number("stress_xy") == 1.6, tt::tolerance(1e-8));
}

BOOST_AUTO_TEST_CASE(failure_names_the_element_and_keeps_the_last_state) {
  const Outcome outcome = pipe(block("hex8", "law neo_hookean constants 1") +
                               "fem define initial;c fix 1 component x nodes xmax\n" + solve +
                               "fem define initial;c fix -3 component x nodes xmax\n" + solve +
                               "print \" converged = $CONVERGED\\n\"\n");
  BOOST_TEST(failed_with(outcome, "has not converged"));
  BOOST_TEST(mentions(outcome.err, "inside out element"));
  BOOST_TEST(outcome.values("ux") == Words({"1", "1"}), tt::per_element());
  BOOST_TEST(outcome.value("converged") == "0");
}

BOOST_AUTO_TEST_CASE(the_solution_survives_renumbering_and_can_become_the_geometry) {
  const Outcome outcome =
      script(block("hermite", "law neo_hookean constants 1") +
             "fem define initial;c fix 1 component x nodes xmax\nfem solve\n"
             "fem renumber\n" +
             corner + "fem update geometry from solution to 1\nfem list mesh\n");
  BOOST_TEST(outcome.number("uy") == 1 / std::sqrt(1.5) - 1, tt::tolerance(1e-9));
  BOOST_TEST(outcome.number("volume") == 3, tt::tolerance(1e-9));
}

BOOST_AUTO_TEST_CASE(listings_and_exports_hold_the_stress_and_strain) {
  const Outcome outcome = script(block("hex8", "law neo_hookean constants 1") + R"(
fem define initial;c fix 2 component x nodes xmax
fem define fibre;c angle 90
fem solve
fem list strain element 1 at 2 high_precision
fem list stress element 1 xi 1 points 2 reference full
fem list materials
fem list initial
fem export gauss;points
fem export vtk;block
)");
  BOOST_TEST(numbers_after(outcome.out, "EG(1,j):") == std::vector{-0.25}, tt::per_element());
  BOOST_TEST(numbers_after(outcome.out, "RI1:") == std::vector{5.0}, tt::per_element());
  BOOST_TEST(numbers_after(outcome.out, "TG(1,i):") == std::vector({1.75, 1.75}),
             tt::per_element());
  BOOST_TEST(numbers_after(outcome.out, "TN(1,i):") == std::vector({3.5, 3.5}), tt::per_element());
  BOOST_TEST(numbers_after(outcome.out, "Max princ stress for listed points =").at(0) == 7);
  BOOST_TEST(outcome.value("c10") == "1");
  BOOST_TEST(outcome.number("prescribed values") == 6 + 6 + 6 + 9);
  const std::string points = read("points.exdata");
  const std::vector<double> last = numbers_in(points.substr(points.rfind("Node:")));
  BOOST_TEST_REQUIRE(last.size() == 28U);
  BOOST_TEST(last[4] == 7, tt::tolerance(1e-8));
  BOOST_TEST(last[23] == 1.5, tt::tolerance(1e-8));
  BOOST_TEST(mentions(read("block.vtu"), "Name=\"strain\""));
}

BOOST_AUTO_TEST_CASE(mistakes_get_their_causes) {
  const std::string rubber = "law neo_hookean constants 1";
  BOOST_TEST(failed_with(script(block("hex8", "law guccione constants 1,2")), "C, bf, bt, bfs"));
  BOOST_TEST(failed_with(script(block("hex8", "law neo_hooke constants 1")), "neo_hookean"));
  BOOST_TEST(failed_with(script(block("tet4", rubber)), "tet10"));
  BOOST_TEST(failed_with(script(block("hex8", rubber) + "fem cancel initial\nfem solve\n"), "fix"));
  BOOST_TEST(failed_with(script(block("hex8", rubber) + "fem list strain\n"), "no solution"));
  BOOST_TEST(failed_with(script(block("hex8", rubber) + "fem assemble\n"), "inite elasticity"));
  BOOST_TEST(failed_with(script(block("hex8", rubber) + "fem solve iterate -1\n"), "iterate"));
}

// A dead force acts at the deformed position of its node.
BOOST_AUTO_TEST_CASE(reactions_balance_the_moment_of_a_force_that_has_moved) {
  const Outcome outcome = Workspace().script(R"(set capacity grow
fem define mesh;c box size 4,1,1 cells 2,1,1 shape hermite
fem define equation;c finite_elasticity
fem update field from geometry
fem define material;c law neo_hookean constants "200 + field_1"
fem define initial;c fix 0 nodes xmin
fem define initial;c force 0,0,-2 nodes 12
fem solve step 2
fem evaluate reactions about 0,0,0
fem evaluate solution at 4,1,1 quantity displacement
)");
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(mentions(outcome.out, "load factor of 0.5"));
  BOOST_TEST(outcome.number("uz") < -0.3);
  BOOST_TEST(outcome.number("moment_x") == 2 * (1 + outcome.number("uy")), tt::tolerance(1e-8));
  BOOST_TEST(outcome.number("moment_y") == -2 * (4 + outcome.number("ux")), tt::tolerance(1e-8));
}

BOOST_AUTO_TEST_SUITE_END()
