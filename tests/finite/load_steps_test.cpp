// Which states a load step accepts, and what is left when it is stopped.

#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>

#include "finite/problem_text.hpp"
#include "support/terminal.hpp"

using namespace femish::testing;
namespace tt = boost::test_tools;

namespace {

const std::string rubber = "neo_hookean constants 1";

// Clamped at one end, 10 long and 1 thick. Both laws that are used have E = 6.
std::string column(const std::string& load, const std::string& law = rubber, double width = 1) {
  return fmt::format(R"(set capacity grow
fem define mesh;c box size 10,1,{} cells 10,1,1 shape hex27
fem define equation;c finite_elasticity
fem define material;c law {}
fem define initial;c fix 0 nodes xmin
fem define initial;c {} faces xmax
)",
                     width, law, load);
}

// pi^2 E I / (4 L^2), over the area.
constexpr double euler_stress = std::numbers::pi * std::numbers::pi * 6 / 12 / 400;

std::string thrust(double multiple, double push = 0) {
  return fmt::format("traction {},{},0", -multiple * euler_stress, push * multiple * euler_stress);
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(load_steps_test, Workspace)

// A square column has two such modes, and a wide one has one.
BOOST_AUTO_TEST_CASE(a_straight_column_is_unstable_past_eulers_load) {
  for (const std::string& law : {rubber, std::string("blatz_ko constants 2.4,1,0.25")}) {
    for (const double width : {1, 2}) {
      BOOST_TEST(succeeded(script(column(thrust(0.9), law, width) + "fem solve\n")));
      for (const double multiple : {1.15, 12.0}) {
        const Outcome outcome = script(column(thrust(multiple), law, width) + "fem solve\n");
        BOOST_TEST(outcome.status == 0);
        BOOST_TEST(mentions(outcome.err, "The equilibrium is unstable"));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(instability_is_seen_after_one_iteration_or_none) {
  const Outcome outcome =
      script(column(thrust(1.5)) + "fem solve error 0.01\nfem solve error 0.01\n");
  BOOST_TEST(mentions(outcome.out, "achieved after   1 iterations"));
  BOOST_TEST(mentions(outcome.out, "achieved after   0 iterations"));
  BOOST_TEST(mentions(outcome.err, "test.com:7"));
  BOOST_TEST(mentions(outcome.err, "test.com:8"));
}

// The elastica's tip is 0.69 of the length to the side.
BOOST_AUTO_TEST_CASE(small_steps_reach_the_bent_column_which_is_stable) {
  const std::string start = column(thrust(3.2, 0.01));
  BOOST_TEST(mentions(script(start + "fem solve\n").err, "fem solve step 40"));
  const Outcome outcome =
      script(start + "fem solve step 40\nfem evaluate solution at 10,0.5,0.5\n");
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(outcome.number("uy") == 6.9, tt::tolerance(0.02));
}

// Beck's column has no bent equilibrium, and does not flutter below 8 times Euler's load.
BOOST_AUTO_TEST_CASE(a_thrust_that_follows_the_end_does_not_buckle_it) {
  for (const double multiple : {1.5, 3.0, 6.0}) {
    BOOST_TEST(succeeded(
        script(column(fmt::format("pressure {}", multiple * euler_stress)) + "fem solve\n")));
  }
}

// The second cube is held where it meets the first, so it cannot tell how stiff that is.
BOOST_AUTO_TEST_CASE(a_stiff_part_does_not_hide_a_soft_one) {
  const auto movement = [&](const std::string& stiffness, const std::string& between) {
    const Outcome outcome = script(fmt::format(R"(set capacity grow
fem define mesh;c box size 2,1,1 cells 2,1,1
fem define equation;c finite_elasticity
fem define material;c law neo_hookean constants 1
fem define material;c constants {} elements 1
fem define initial;c fix 0 nodes 2,5,8,11
fem define initial;c fix 0,0.1,0 nodes xmin
{}fem define initial;c traction 3.5,0,0 faces xmax
fem solve
fem evaluate solution at 2,0.5,0.5
)",
                                               stiffness, between));
    BOOST_TEST(succeeded(outcome));
    return outcome.number("ux");
  };
  const double expected = movement("1", "");
  BOOST_TEST(movement("1e12", "") == expected, tt::tolerance(1e-7));
  BOOST_TEST(movement("1e12", "fem solve\n") == expected, tt::tolerance(1e-7));
}

// A cube on rollers is stretched by half. cm's measures have thresholds that are not relative.
BOOST_AUTO_TEST_CASE(the_unit_of_length_does_not_change_the_answer) {
  write("pressure.ipbase", pressure_ipbase(3));
  write("p.ipequa", ipequa({1, 1, 1, 2}));
  write("p.ipmate", neo_hookean_ipmate());
  for (const double size : {1e-6, 1e-3, 1e3}) {
    write("p.ipinit", ipinit({.prescribed = {prescribe("xmin", "0") +
                                                 prescribe("xmax", fmt::format("{}", size / 2)),
                                             prescribe("ymin", "0"), prescribe("zmin", "0"), ""}}));
    for (const int criterion : {1, 3, 4}) {
      BOOST_TEST_INFO_SCOPE("size " << size << ", criterion " << criterion);
      write("p.ipsolv", ipsolv(criterion));
      const Outcome outcome = script(fmt::format(
          "set capacity grow\nfem define mesh;c box size {0},{0},{0} cells 1,1,1 shape hex27\n"
          "fem define;add bases;r;pressure\n{1}fem solve\nfem evaluate solution at {0},{0},{0}\n",
          size, read_problem));
      BOOST_TEST(succeeded(outcome));
      BOOST_TEST(outcome.number("uy") / size == 1 / std::sqrt(1.5) - 1, tt::tolerance(1e-7));
    }
  }
}

const std::string stretched_cube = R"(set capacity grow
fem define mesh;c box size 1,1,1 cells 1,1,1
fem define equation;c finite_elasticity
fem define material;c law neo_hookean constants 1
fem define initial;c fix 0 component x nodes xmin
fem define initial;c fix 0 component y nodes ymin
fem define initial;c fix 0 component z nodes zmin
fem define initial;c fix 1 component x nodes xmax
)";

BOOST_AUTO_TEST_CASE(an_error_keeps_the_steps_before_it) {
  const Outcome outcome =
      pipe(stretched_cube + "fem solve step 5 increment -0.4\nfem evaluate solution at 1,1,1\n");
  BOOST_TEST(failed_with(outcome, "keeps 2 of the 5 load steps"));
  BOOST_TEST(outcome.number("uy") == 1 / std::sqrt(0.2) - 1, tt::tolerance(1e-8));
}

BOOST_AUTO_TEST_CASE(ctrl_c_keeps_the_steps_before_it) {
  Terminal terminal(*this, {});
  terminal.await_prompt();
  for (const std::string& line : split(stretched_cube, '\n')) terminal.enter(line);
  terminal.type("fem solve step 100000000 increment 1e-5\n");
  terminal.await("Load step  3");
  terminal.type("\x03");
  const std::string report = terminal.await_prompt();
  BOOST_TEST(omits(report, "as it was"));
  const double count = numbers_after(report, "The model keeps").at(0);
  BOOST_TEST(
      numbers_after(terminal.enter("fem evaluate solution at 1,1,1"), "ux =").at(0) == count * 1e-5,
      tt::tolerance(1e-8));
}

BOOST_AUTO_TEST_SUITE_END()
