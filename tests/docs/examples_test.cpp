// Runs every folder of examples/, and compares its answers with values from outside femish.

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "support/workspace.hpp"

using namespace femish::testing;

namespace {

/// The values of all the listed lines of one name, in order.
struct Answer {
  std::string name;
  std::vector<double> values;
  double tolerance = 1e-10;
};

const std::map<std::string, std::vector<Answer>> known_answers{
    // The rates of linear and quadratic elements at a vertex.
    {"convergence", {{"quad4 rate", {2}, 0.02}, {"quad9 rate", {4}, 0.02}}},
    // A 4 x 2 plate, less a diamond whose diagonals are 1.
    {"delaunay", {{"area", {7.5}}}},
    // One unknown, with stiffness 8/3 and load 2.
    {"ip_files", {{"area", {8}}, {"max u", {0.75}}}},
    // FEniCSx, and a sine series.
    {"poisson", {{"max u", {7.425983562e-2}}}},
    // x (1 - x) / 2, which the nodes take exactly.
    {"running_out", {{"dofs", {26 * 12}}, {"max u", {0.48 * 0.52 / 2}}}},
    // Melhem's counts for four-node elements, and the paraboloid's peak.
    {"stripes", {{"stripes", {9, 11}}, {"max u", {1}}}},
    // x (8 - x) / 2 at x = 4.
    {"substructure", {{"max u", {8}}}},
};

void check(const Outcome& outcome, const Answer& answer) {
  const std::vector<double> found = outcome.numbers(answer.name);
  BOOST_TEST_REQUIRE(found.size() == answer.values.size());
  for (std::size_t i = 0; i < found.size(); ++i) {
    BOOST_TEST(std::abs(found[i] - answer.values[i]) <= answer.tolerance,
               answer.name << " is " << found[i] << ", not " << answer.values[i]);
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(examples_test)

BOOST_AUTO_TEST_CASE(every_example_gives_its_known_answer) {
  std::size_t example_count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(FEMISH_SOURCE_DIR "/examples")) {
    if (!entry.is_directory()) continue;
    ++example_count;
    const std::string name = entry.path().filename();
    BOOST_TEST_CONTEXT("examples/" << name) {
      BOOST_TEST(std::filesystem::exists(entry.path() / "README.md"));
      BOOST_TEST_REQUIRE(known_answers.contains(name), "add this example to known_answers");
      const Outcome outcome =
          Workspace().run({{entry.path() / (name + ".com"), "--quiet", "--strict"}});
      BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
      BOOST_TEST(omits(outcome.err, "Warning"));
      for (const Answer& answer : known_answers.at(name)) check(outcome, answer);
    }
  }
  BOOST_TEST(example_count == known_answers.size());
}

BOOST_AUTO_TEST_SUITE_END()
