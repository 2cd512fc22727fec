#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "support/problems.hpp"

using namespace femish::testing;
using boost::test_tools::tolerance;

namespace {

// Of an increasing function.
template <class Function>
double root_of(Function function, double low, double high) {
  for (int step = 0; step < 100; ++step) {
    const double middle = (low + high) / 2;
    (function(middle) < 0 ? low : high) = middle;
  }
  return low;
}

const std::string radiating_wall =
    "fem define material;c conductivity 20\n"
    "fem define initial;c fix 1000 nodes xmin\n"
    "fem define initial;c radiation 5.67e-8 ambient 300 faces xmax\n";

}  // namespace

BOOST_AUTO_TEST_SUITE(radiation_test)

// NAFEMS T2, whose published answer is 927 K.
BOOST_AUTO_TEST_CASE(a_bar_radiates_from_its_end) {
  const Outcome outcome = growing_script(mesh("line size 0.1 cells 10") + R"(
fem define equation;c laplace
fem define material;c conductivity 55.6
fem define initial;c fix 1000 nodes xmin
fem define initial;c radiation "0.98 * 5.67e-8" ambient 300 faces xmax
fem solve
fem list solution
)");
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(std::abs(outcome.number("min u") - 927) < 0.5);
}

BOOST_AUTO_TEST_CASE(what_a_wall_conducts_it_radiates_on_every_element) {
  const double surface = root_of(
      [](double u) { return 5.67e-8 * (std::pow(u, 4) - 81e8) - 200 * (1000 - u); }, 300, 1000);
  for (const char* setup :
       {"box size 0.1,1,1 cells 3,2,2 shape tet10\nfem define equation;c poisson",
        "box size 0.1,1,1 cells 2,1,1 shape hermite\nfem define equation;c laplace",
        "rectangle size 0.1,1 cells 3,3\nfem define equation;c laplace five_point"}) {
    const Outcome outcome = growing_script(
        fmt::format("{}{}{}fem evaluate reactions\n", mesh(setup), radiating_wall, solve_and_list));
    BOOST_TEST(succeeded(outcome));
    BOOST_TEST(outcome.number("min u") == surface, tolerance(1e-9));
    BOOST_TEST(outcome.number("reaction") == 200 * (1000 - surface), tolerance(1e-8));
    BOOST_TEST(outcome.number("load") == -outcome.number("reaction"), tolerance(1e-8));
  }
}

// Nothing is fixed, and at u = 0 the tangent is singular.
BOOST_AUTO_TEST_CASE(a_heated_body_in_space_finds_its_temperature) {
  for (const double flux : {1e-6, 1400.0, 1e9}) {
    const Outcome outcome = growing_script(
        mesh("line size 1 cells 4") + "fem define equation;c laplace\n" +
        "fem define initial;c flux " + std::to_string(flux) + " faces xmin\n" +
        "fem define initial;c radiation 5.67e-8 ambient 0 faces xmax\n" + solve_and_list);
    BOOST_TEST(outcome.status == 0, outcome.err);
    BOOST_TEST(outcome.number("min u") == std::pow(flux / 5.67e-8, 0.25), tolerance(1e-5));
  }
}

// With no gradient, c L du/dt = -E u^4, so u = (1 + 3 E t / (c L))^(-1/3).
BOOST_AUTO_TEST_CASE(a_thin_plate_cools_at_second_order) {
  const auto error_with = [](const std::string& step) {
    const Outcome outcome = growing_script(mesh("line size 1 cells 1") + R"(
fem define equation;c diffusion
fem define material;c conductivity 1e7
fem define initial;c start 1
fem define initial;c radiation 0.5 ambient 0 faces boundary
fem define solve;c theta 0.5
fem solve to 1 delta_t )" + step + "\nfem list solution\n");
    BOOST_TEST(outcome.status == 0, outcome.err);
    return outcome.number("max u") - std::cbrt(0.25);
  };
  BOOST_TEST(std::abs(error_with("0.01")) < 1e-5);
  BOOST_TEST(error_with("0.02") / error_with("0.01") == 4, tolerance(0.02));
}

BOOST_AUTO_TEST_CASE(it_says_what_it_cannot_do) {
  const std::string rod = mesh("line size 1 cells 2") + "fem define equation;c laplace\n";
  BOOST_TEST(
      failed_with(growing_script(rod + "fem define initial;c radiation 1 ambient -5 faces xmax"),
                  "absolute temperature"));
  BOOST_TEST(
      failed_with(growing_script(rod + "fem define initial;c radiation -1 ambient 5 faces xmax"),
                  "cannot be negative"));
  BOOST_TEST(failed_with(growing_script(rod + "fem define initial;c radiation 1 faces xmax"),
                         "radiation and ambient go together"));
  BOOST_TEST(failed_with(growing_script(rod + radiating_wall + "fem assemble"), "no one matrix"));
  BOOST_TEST(failed_with(growing_script(rod + radiating_wall + "fem define initial;w;x"),
                         "cannot express radiation"));
  BOOST_TEST(mentions(
      growing_script(rod +
                     "fem define initial;c radiation 1 ambient 1 flux -2 faces xmax\nfem solve")
          .err,
      "needs an absolute temperature"));
}

BOOST_AUTO_TEST_SUITE_END()
