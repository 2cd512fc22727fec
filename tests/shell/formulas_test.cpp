#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

const std::string unit_line = mesh("line size 1 cells 1");

}  // namespace

BOOST_FIXTURE_TEST_SUITE(formulas_test, Workspace)

// The inverse hyperbolic values are Python's.
BOOST_AUTO_TEST_CASE(formulas_have_their_usual_meaning) {
  const std::vector<std::pair<std::string, double>> integrals{
      {"0.5 && 1", 1},
      {"0.5 || 0", 1},
      {"x + (0.2 && 0.3)", 1.5},
      {"asinh(-1e6)", -14.508657738524468},
      {"asinh(-1e8)", -19.11382792451231},
      {"1e20*asinh(1e-20)", 1},
      {"1e20*atanh(1e-20)", 1},
      {"acosh(1e200)", 461.2101657793691},
      {"-$m*x", 1},
      {"x - -$m", -1.5},
      {"2*+$m", -4},
      {"$m^2", 4},
      {"1 - $h{m} ^ 2", -8},
      {"-2^2", -4},
      {"abs (x)", 0.5},
      {"1.5d0*x", 0.75},
      {"2.D-1*x", 0.1},
  };
  std::string text = unit_line + "$m = -2\n%h = (m => -3)\n";
  for (const auto& [formula, value] : integrals)
    text += "fem evaluate integral \"" + formula + "\"\n";
  const Outcome outcome = script(text + "fem evaluate integral $m^2\n");
  BOOST_TEST_REQUIRE(succeeded(outcome));
  const std::vector<double> found = outcome.numbers("integral");
  for (std::size_t i = 0; i < integrals.size(); ++i) {
    BOOST_TEST_INFO(integrals[i].first);
    BOOST_TEST(found.at(i) == integrals[i].second, boost::test_tools::tolerance(1e-11));
  }
  BOOST_TEST(found.back() == 4, boost::test_tools::tolerance(1e-11));
}

BOOST_AUTO_TEST_CASE(a_formula_that_may_mean_something_else_gets_a_warning) {
  const std::string transient = unit_line + "fem define equation;c diffusion\n";
  for (const auto& [text, doubt] : std::vector<std::pair<std::string, std::string>>{
           {transient + "fem define material;c source -T", "T is the time"},
           {transient + "fem define initial;c flux \"5*(20 - T)\" faces xmax", "T is the time"},
           {unit_line + "fem define equation;c laplace\nfem define material;c conductivity 1+t",
            "0 in a static problem"},
           {unit_line + "fem group nodes where \"0.2 < x <= 1\" as g", "a < x && x < b"},
           {mesh("rectangle size 1,1 cells 1,1") +
                "fem define equation;c laplace axisymmetric\nfem define initial;c fix z nodes xmax",
            "z is 0"},
       }) {
    const Outcome outcome = script(text + "\n", {"--strict"});
    BOOST_TEST(outcome.status == 0, outcome.err);
    BOOST_TEST(mentions(outcome.err, doubt));
  }
  BOOST_TEST(succeeded(
      script(transient + "fem define material;c source \"(x < 1)*(t > 0 && t < 2)*TAN(t)\"\n")));
}

BOOST_AUTO_TEST_SUITE_END()
