// Every procedure with each solver that suits it. The equations and methods are read from the
// program's own help, so a new one is run by being declared.

#include <fmt/format.h>

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

// The choices in `help COMMAND`, on the line that has `first`.
Words choices_in_help(const std::string& command, const std::string& first) {
  std::string text = Workspace().pipe("help " + command).out;
  std::erase_if(text, [](char letter) { return letter == '[' || letter == ']'; });
  const std::size_t start = text.find(first + "|");
  BOOST_REQUIRE(start != std::string::npos);
  return split(text.substr(start, text.find_first_of(" \n", start) - start), '|');
}

// Gives a value to every property that takes one number, so that a new one is not left at 0.
const std::string& every_property() {
  static const std::string commands = [] {
    std::string text;
    for (std::string line : split(Workspace().pipe("help fem define materials").out, '\n')) {
      std::erase_if(line, [](char letter) { return letter == '[' || letter == ']'; });
      const std::size_t end = line.find(" VALUE ");
      if (end != std::string::npos)
        text += fmt::format("eval {{ fem define material;c {} 0.3 }};\n", line.substr(0, end));
    }
    return text;
  }();
  return commands;
}

// Whatever does not suit the equation is refused, and leaves the problem as it was. Growth would
// keep diffusion from multigrid.
const std::string everything = R"(
eval { fem define material;c young 1 poisson_ratio 0.3 density 1 };
eval { fem define material;c law blatz_ko constants 1,0.5,0.3 };
eval { fem define material;c source "1 + y" };
eval { fem define material;c growth 0 };
fem define initial;c fix 0 nodes xmin
eval { fem define initial;c pressure 0.01 faces zmax };
eval { fem define initial;c flux 1 faces zmax };
)";

// A figure that depends on the whole solution, and the method's refusal if there is one.
Outcome solved(const std::string& equation, const std::string& more, const std::string& method) {
  return growing_script(fmt::format(
      "{0}fem define equation;c {1}\n{2}{3}\n"
      "eval {{ fem define solve;c method {4} final_time 0.1 time_step 0.05; 1 }} or eval {{ fem "
      "define solve;c method {4} modes 2; 1 }} or do {{ fem define solve;c method {4} }};\n"
      "fem solve\n"
      "eval {{ fem list modal value; $INTEGRAL = $FREQUENCY_2; 1 }} or eval {{ fem evaluate "
      "integral \"uz\"; 1 }} or do {{ fem evaluate integral \"u\" }};\n"
      "print \" figure = $INTEGRAL\\n\"",
      mesh("box size 1,0.8,0.7 cells 4,3,3 shape hex27"), equation, every_property() + everything,
      more, method));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(procedures_test)

BOOST_AUTO_TEST_CASE(each_solver_gives_the_direct_answer_or_says_why_not) {
  const Words methods = choices_in_help("fem define solve", "auto");
  BOOST_TEST(methods.size() >= 6);
  BOOST_TEST(mentions(every_property(), "wave_number"));
  int refusal_count = 0;
  for (const std::string& equation : choices_in_help("fem define equations", "laplace")) {
    for (const std::string more : {"", "fem define initial;c radiation 2 ambient 1 faces xmax"}) {
      const Outcome direct = solved(equation, more, "direct");
      if (!more.empty() && failed_with(direct, "takes no radiation")) continue;
      if (!more.empty() && failed_with(direct, "Loads do not enter")) continue;
      BOOST_TEST_REQUIRE(direct.status == 0, equation << ": " << direct.err);
      BOOST_TEST(direct.number("figure") != 0);
      for (const std::string& method : methods) {
        BOOST_TEST_INFO_SCOPE(equation << " by " << method << "; " << more);
        const Outcome outcome = solved(equation, more, method);
        if (failed_with(outcome, "Multigrid needs a matrix that is symmetric and positive") ||
            failed_with(outcome, "Finite elasticity is solved directly")) {
          ++refusal_count;
          continue;
        }
        BOOST_TEST(outcome.number("figure") == direct.number("figure"),
                   boost::test_tools::tolerance(1e-6));
      }
    }
  }
  // Helmholtz's equation by multigrid, twice; and four methods for finite elasticity.
  BOOST_TEST(refusal_count >= 6);
  BOOST_TEST(refusal_count <=
             6 + 2 * (choices_in_help("fem define equations", "laplace").size() - 8));
}

// One mode of the cube decays as exp(-3 pi^2 t), and the rest of the error is the mesh's.
BOOST_AUTO_TEST_CASE(a_large_transient_problem_takes_multigrid) {
  const Outcome outcome = growing_script(mesh("box size 1,1,1 cells 30,30,30") + R"raw(
fem define equation;c diffusion
fem define initial;c start "sin(pi*x) * sin(pi*y) * sin(pi*z)"
fem define initial;c fix 0 nodes boundary
fem define solve;c theta 0.5
fem solve to 0.01 delta_t 0.002
fem list solution
)raw");
  BOOST_TEST(mentions(outcome.out, "with multigrid"));
  BOOST_TEST(outcome.number("max u") == std::exp(-0.03 * std::pow(std::numbers::pi, 2)),
             boost::test_tools::tolerance(1e-3));
}

BOOST_AUTO_TEST_SUITE_END()
