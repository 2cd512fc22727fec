#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

Outcome rod_of_three(const std::string& equation, const std::string& material) {
  return growing_script(mesh("line size 3 cells 3") + "fem define equation;c " + equation + "\n" +
                        material +
                        "\nfem define initial;c fix x nodes boundary\nfem solve\nfem evaluate "
                        "reactions nodes xmax\n");
}

}  // namespace

BOOST_AUTO_TEST_SUITE(materials_test)

BOOST_AUTO_TEST_CASE(elements_that_are_left_out_are_named) {
  const std::string two =
      "fem define material;c conductivity 400 elements 1\nfem define material;c conductivity 200 "
      "elements 2\n";
  BOOST_TEST(mentions(rod_of_three("laplace", two).err, "No conductivity was given to element 3"));
  BOOST_TEST(mentions(
      rod_of_three("elasticity",
                   "fem define material;c young 1\nfem define material;c thickness 2 elements 2")
          .err,
      "No thickness was given to elements 1, 3"));

  // In series, 3 / (1/400 + 1/200 + 1/100).
  for (const std::string& all : {"fem define material;c conductivity 100\n" + two,
                                 two + "fem define material;c conductivity 100 elements 3"}) {
    const Outcome outcome = rod_of_three("laplace", all);
    BOOST_TEST(succeeded(outcome));
    BOOST_TEST(outcome.number("reaction") == 1200.0 / 7, boost::test_tools::tolerance(1e-11));
  }
  BOOST_TEST(succeeded(rod_of_three("poisson", "fem define material;c source 1 elements 2")));
}

BOOST_AUTO_TEST_CASE(a_command_with_one_bad_value_changes_none) {
  const Outcome outcome = Workspace().pipe(mesh("line size 3 cells 3") + R"(
fem define equation;c diffusion
fem define material;c conductivity 2 elements 1
fem define material;c conductivity 5 capacity -1 elements 2
fem list materials
)");
  BOOST_TEST(failed_with(outcome, "must be positive"));
  BOOST_TEST(outcome.value("conductivity") == "1; or 2 in 1 element");
}

// Each bar of length 1/2 and density 12 has a mass of 6.
BOOST_AUTO_TEST_CASE(a_lumped_mass_is_exported_as_it_is_used) {
  const Workspace workspace;
  BOOST_TEST(succeeded(workspace.script(mesh("line size 1 cells 2") + R"(
fem define equation;c modal
fem define material;c young 1 density 12
fem define solve;c modes 1 lumped
fem export matrix;mass GM
)")));
  const DenseMatrix mass = market_matrix(workspace.read("mass.mtx"));
  BOOST_TEST(agree(mass[0], {3, 0, 0}, 1e-14));
  BOOST_TEST(agree(mass[1], {0, 6, 0}, 1e-14));
}

BOOST_AUTO_TEST_SUITE_END()
