// Materials whose formulas name the mesh's field variables, as when one problem feeds another.

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

// The temperature is 20 + 4 x (1 - x), whose mean is 20 + 2/3.
std::string heated_bar(const std::string& shape) {
  return mesh("line size 1 cells 3 shape " + shape) + R"(fem define equation;c poisson
fem define material;c source 8
fem define initial;c fix 20 nodes boundary
fem solve
fem update field from solution
fem define equation;c elasticity class 2
fem define material;c young 5 expansion 0.3 temperature "field_1 - 20" class 2
fem define initial;c fix 0 nodes xmin class 2
)";
}

const std::string stretch = "fem solve class 2\nfem list solution class 2\n";

}  // namespace

BOOST_AUTO_TEST_SUITE(field_materials_test)

BOOST_AUTO_TEST_CASE(a_computed_temperature_lengthens_a_bar) {
  for (const std::string shape : {"line3", "hermite"}) {
    const Outcome outcome = growing_script(heated_bar(shape) + stretch);
    BOOST_TEST(succeeded(outcome));
    BOOST_TEST(agree(outcome.numbers("max ux"), {0.2}, 1e-11));
  }
}

BOOST_AUTO_TEST_CASE(a_new_field_reaches_the_next_solve) {
  const Outcome outcome =
      growing_script(heated_bar("line3") + stretch +
                     "fem define material;c source 16\nfem solve\nfem update field from solution\n"
                     "fem list solution class 2\nfem renumber\n" +
                     stretch);
  BOOST_TEST(mentions(outcome.err, "has changed since this solution"));
  BOOST_TEST(agree(outcome.numbers("max ux"), {0.2, 0.2, 0.4}, 1e-11));
}

// -u'' = x has u = x (1 - x^2) / 6, exact at the nodes. The mesh is large enough for multigrid.
BOOST_AUTO_TEST_CASE(elements_in_batches_take_fields_too) {
  const Outcome outcome = growing_script(mesh("box size 1,1,1 cells 28,28,28") + R"(
fem update field from geometry
fem define equation;c poisson
fem define material;c source field_1
fem define initial;c fix 0 nodes xmin,xmax
fem solve
fem evaluate solution at 0.5,0.5,0.5 quantity u
)");
  BOOST_TEST(mentions(outcome.out, "multigrid"));
  BOOST_TEST(std::abs(outcome.number("u") - 0.0625) < 1e-7);
}

// With k = 1 + u, u + u^2 / 2 is linear, so u(1/2) = sqrt(5/2) - 1.
BOOST_AUTO_TEST_CASE(a_loop_finds_a_conductivity_that_depends_on_the_solution) {
  const Outcome outcome = growing_script(mesh("line size 1 cells 8 shape line3") + R"com(
fem define equation;c laplace
fem define initial;c fix x nodes boundary
fem solve
for (1..50) {
  fem update field from solution
  fem define material;c conductivity "1 + field_1"
  fem solve
  fem evaluate integral "abs(u - field_1)"
  last if $INTEGRAL < 1e-10
}
fem evaluate solution at 0.5 quantity u
)com");
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(outcome.numbers("integral").size() < 50U);
  BOOST_TEST(std::abs(outcome.number("u") - (std::sqrt(2.5) - 1)) < 1e-8);
}

BOOST_FIXTURE_TEST_CASE(each_regions_solution_becomes_its_own_field, Workspace) {
  write("two.ipregi",
        " CMISS Version 2.1  ipregi File Version 1\n Heading:\n\n"
        " The total number of regions is [1]: 2\n");
  const std::string solved = mesh("rectangle size 1,1 cells 1,1") + R"(
fem define regions;r;two
fem define mesh;c regular even_spacing start 2 0 end 3 1 spacing 1 1 region 2
fem define equation;c laplace
fem define initial;c fix 3 nodes 1..4
fem solve
fem define equation;c laplace region 2
fem define initial;c fix 7 nodes 5..8
fem solve
)";
  const std::string in_second = "fem evaluate integral field_1 region 2\n";
  const Outcome outcome = script(solved + "fem update field from solution\n" + in_second +
                                     "fem update field add solution region 2\n" + in_second +
                                     "fem update field from solution region all\n" + in_second +
                                     "fem evaluate integral field_1 region 1\n",
                                 {"--grow"});
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(agree(outcome.numbers("integral"), {7, 14, 7, 3}, 1e-12));
}

BOOST_AUTO_TEST_CASE(a_field_that_is_missing_is_named) {
  const std::string line = mesh("line size 1 cells 2") + unit_source;
  BOOST_TEST(failed_with(growing_script(line + "fem define material;c source field_1\n"),
                         "fem update field from solution"));
  BOOST_TEST(failed_with(
      growing_script(line +
                     "fem define field;d\nfem define material;c source field_1\nfem solve\n"),
      "field_1, which element 1 does not define"));
}

BOOST_AUTO_TEST_CASE(a_field_without_elements_is_not_evaluated_as_zero) {
  const std::string line = mesh("line size 1 cells 2") + "fem define field;d\n" + unit_source +
                           "fem define initial;c fix 0 nodes boundary\nfem solve\nfem evaluate ";
  for (const std::string request : {"integral 1+field_1\n", "error x quantity field_1\n",
                                    "solution at 0.25 quantity field_1\n"}) {
    BOOST_TEST(failed_with(growing_script(line + request), "field_1 is not defined in element 1"));
  }
}

BOOST_AUTO_TEST_CASE(the_time_is_not_taken_silently_for_a_temperature) {
  BOOST_TEST(mentions(growing_script(heated_bar("line3") +
                                     "fem define material;c temperature T class 2\n" + stretch)
                          .err,
                      "names the time"));
}

BOOST_AUTO_TEST_SUITE_END()
