// Published CMISS models, against what cm made of them.

#include <fmt/core.h>

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "finite/problem_text.hpp"
#include "support/corpus.hpp"
#include "support/ip_text.hpp"

using namespace femish::testing;
namespace tt = boost::test_tools;

namespace {

// The words in Fortran's E form, which are all of a listing's results.
std::vector<double> reals_in(const std::string& text) {
  std::vector<double> reals;
  for (const std::string& word : split(replaced(text, "\n", " "), ' ')) {
    if (word.size() > 8 && word[word.size() - 4] == 'E') reals.push_back(std::stod(word));
  }
  return reals;
}

// Eigenvectors have arbitrary signs.
std::string without_directions(const std::string& listing) {
  std::string kept;
  int rows_left = 0;
  for (const std::string& line : split(listing, '\n')) {
    if (mentions(line, "PST(1)")) rows_left = 3;
    kept += (rows_left-- > 0 ? line.substr(0, 27) : line) + "\n";
  }
  return kept;
}

void check_alike(const std::string& found, const std::string& expected, double relative,
                 double absolute) {
  const std::vector<double> own = reals_in(found);
  const std::vector<double> cms = reals_in(expected);
  BOOST_TEST_REQUIRE(own.size() == cms.size());
  BOOST_TEST_REQUIRE(own.size() > 1000U);
  double worst = 0;
  for (std::size_t i = 0; i < own.size(); ++i)
    worst = std::max(worst, std::abs(own[i] - cms[i]) / (absolute + relative * std::abs(cms[i])));
  BOOST_TEST(worst <= 1);
}

std::string up_to(const std::string& text, const std::string& mark) {
  return text.substr(0, text.find(mark));
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(real_models_test, Workspace)

BOOST_AUTO_TEST_CASE(the_cantilever_sags_as_in_cm) {
  if (!copy_corpus_case(*this, "cantilever")) return;
  BOOST_TEST_REQUIRE(succeeded(run({{"run.com", "--quiet", "--strict"}})));
  const std::string expected = read("expected/beam.exnode");
  check_alike(read("beam.exnode"), expected, 0, 1e-6);
  BOOST_TEST(up_to(read("beam.exnode"), "Node:") == up_to(expected, "Node:"));
  BOOST_TEST(up_to(read("beam.exelem"), "Scale factors:") ==
             up_to(read("expected/beam.exelem"), "Scale factors:"));

  write("memory.ippara", replaced(read("memory.ippara"), " 936", " 935"));
  BOOST_TEST(failed_with(run({{"run.com", "--quiet"}}), "Increase NOM"));
}

BOOST_AUTO_TEST_CASE(the_muscle_contracts_as_in_cm) {
  if (!copy_corpus_case(*this, "muscle")) return;
  const Outcome outcome = run({{"run.com", "--quiet", "--strict"}});
  BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  BOOST_TEST(mentions(outcome.err, "paired by number"));
  BOOST_TEST(numbers_after(outcome.out, "ratio =").at(0) == 0.3475);
  BOOST_TEST(numbers_after(outcome.out, "solution increments =").at(0) == 9.187);
  BOOST_TEST(mentions(outcome.out, "Convergence achieved after   3 iterations"));
  check_alike(read("def_gas.exnode"), read("expected/def_gas.exnode"), 0, 1e-6);
  check_alike(without_directions(read("gastroc_stress.opstre")),
              without_directions(read("expected/gastroc_stress.opstre")), 1e-3, 2e-7);
  check_alike(read("node_reaction.opnode"), read("expected/node_reaction.opnode"), 1e-3, 2e-4);
}

// An elastic body's state does not depend on the path to it.
BOOST_AUTO_TEST_CASE(the_muscle_reaches_one_state_in_a_leap_or_by_steps_and_restarts) {
  if (!copy_corpus_case(*this, "muscle")) return;
  const std::string start = up_to(read("run.com"), "fem solve");
  const std::string solve = "fem solve increment 0 error 1e-6\ndie unless $CONVERGED\n";
  std::string steps = start;
  for (const std::string level : {"0.02", "0.03", "0.04", "0.05"}) {
    write(level + ".ipacti", replaced(read("simulate_gas1.ipacti"), "0.015", level));
    steps +=
        fmt::format("fem define initial;r;state\nfem define active;r;{}.ipacti\n{}", level, solve) +
        "fem define initial;w;state\n";
  }
  const Outcome leap =
      script(start + "fem define initial;w;state\nfem define active;r;0.05.ipacti\n" + solve +
             "fem export nodes;leap field\n");
  BOOST_TEST_REQUIRE(leap.status == 0, leap.err);
  BOOST_TEST_REQUIRE(script(steps + "fem export nodes;steps field\n").status == 0);
  check_alike(read("leap.exnode"), read("steps.exnode"), 0, 1e-6);
}

// There is a limit point a quarter of the way from 0.05 to 0.06. Whole updates, which are all that
// cm takes, come near to equilibrium beyond it. From there to 0.15 they run wild.
BOOST_AUTO_TEST_CASE(a_muscle_that_fails_ends_at_its_best_under_the_whole_load) {
  if (!copy_corpus_case(*this, "muscle")) return;
  std::string text = up_to(read("run.com"), "fem solve");
  for (const std::string level : {"0.05", "0.06", "0.15"}) {
    write(level + ".ipacti", replaced(read("simulate_gas1.ipacti"), "0.015", level));
    text += fmt::format(
        "fem define active;r;{}.ipacti\nfem solve increment 0 error 1e-3\n"
        "print \" converged = $CONVERGED\\n ratio = $CONVERGENCE_RATIO\\n\"\n",
        level);
  }
  const Outcome outcome = script(text + "fem solve increment 0 iterate 0\n");
  BOOST_TEST(outcome.values("converged") == Words({"1", "0", "0"}), tt::per_element());

  const std::string second = outcome.out.substr(outcome.out.find(" converged = 1"));
  const std::vector<double> of_whole_updates =
      numbers_after(up_to(second, "Trying again"), "convergence ratio =");
  BOOST_TEST(outcome.numbers("ratio").at(1) <= 1.01 * std::ranges::min(of_whole_updates));

  const std::vector<double> residuals = numbers_after(
      outcome.out.substr(outcome.out.find(" converged = 0")), "unconstrained residuals =");
  BOOST_TEST(residuals.back() < residuals.front());
}

BOOST_AUTO_TEST_CASE(the_prolate_heart_inflates_and_keeps_its_volume) {
  if (!copy_corpus_case(*this, "heart")) return;
  const Outcome outcome = script(R"(set capacity grow
fem import mesh;prolate_heart.exfile
fem group elements all_elements external s3=0 as lining
fem group faces allfaces xi3 low external elements lining as inner
fem group elements all_elements external s2=1 as top
fem group nodes xi2=1 external elements top as base
fem define equation;c finite_elasticity
fem define material;c law guccione constants 2,8,2,4
fem define initial;c fix 0 nodes base
fem define initial;c pressure 0.5 faces inner
fem list cavity faces inner
fem solve
fem list cavity faces inner deformed
fem list elements total deformed
print " wall = $MESH_VOLUME\n"
)");
  BOOST_TEST(outcome.number("wall") == 199205.305, tt::tolerance(1e-8));
  BOOST_TEST(outcome.number("cavity volume") > 1.02 * outcome.numbers("cavity volume").at(0));
}

// Uniformly stretched by 1.05, E = e I and S = c e (3 a + b) exp(3 e^2 (3 a + b)).
BOOST_AUTO_TEST_CASE(the_lung_files_read_and_solve) {
  if (!copy_corpus_case(*this, "lung-setup")) return;
  const auto moved = [](const std::string& axis) {
    return prescribe(axis + "min", "0") + prescribe(axis + "max", "0.05");
  };
  write("p.ipinit",
        ipinit({.prescribed = {moved("x"), moved("y"), moved("z")}, .has_auxiliaries = false}));
  for (const std::string solver : {"LU", "GMRES"}) {
    const Outcome outcome =
        script(R"(set capacity grow
fem define mesh;c box size 1,1,1 cells 2,2,2
fem define equation;r;Compressible
fem define material;r;SEDF
fem define initial;r;p
fem define solve;r;)" +
               solver + "\nfem solve\nfem evaluate solution at 0.3,0.3,0.3 quantity stress\n");
    BOOST_TEST_REQUIRE(succeeded(outcome));
    const double strain = (1.05 * 1.05 - 1) / 2;
    const double stiffness = 3 * 0.433 - 0.611;
    BOOST_TEST(outcome.number("stress_xx") ==
                   2500 * strain * stiffness * std::exp(3 * strain * strain * stiffness) / 1.05,
               tt::tolerance(1e-9));
  }
}

BOOST_AUTO_TEST_SUITE_END()
