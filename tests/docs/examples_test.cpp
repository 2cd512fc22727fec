// Runs every folder of examples/, and compares its answers with values from outside femish.
// Each has a file in answers/, whose lines hold a name, its values, a tolerance and their source,
// with tabs between. One with the line "slow" runs only if FEMISH_SLOW_TESTS is set.

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <cstdlib>

#include "support/workspace.hpp"

using namespace femish::testing;

namespace {

const std::filesystem::path source_directory = FEMISH_SOURCE_DIR;

/// The values of all the listed lines of one name, in order.
struct Answer {
  std::string name;
  std::vector<double> values;
  double tolerance;
};

void check(const Outcome& outcome, const Answer& answer) {
  const std::vector<double> found = outcome.numbers(answer.name);
  BOOST_TEST_REQUIRE(found.size() == answer.values.size());
  for (std::size_t i = 0; i < found.size(); ++i) {
    BOOST_TEST(std::abs(found[i] - answer.values[i]) <= answer.tolerance,
               answer.name << " is " << found[i] << ", not " << answer.values[i]);
  }
}

void run_example(const std::string& name) {
  const std::filesystem::path folder = source_directory / "examples" / name;
  BOOST_TEST(std::filesystem::exists(folder / "README.md"));
  std::vector<Answer> answers;
  for (const std::string& line :
       split(read_file(source_directory / "tests/docs/answers" / (name + ".tsv")), '\n')) {
    if (line == "slow" && std::getenv("FEMISH_SLOW_TESTS") == nullptr) return;
    if (line == "slow" || line.empty()) continue;
    const Words columns = split(line, '\t');
    BOOST_TEST_REQUIRE(columns.size() == 4U, line);
    answers.push_back({columns[0], numbers_in(columns[1]), std::stod(columns[2])});
  }
  BOOST_TEST_REQUIRE(!answers.empty());

  const Outcome outcome = Workspace().run({{folder / (name + ".com"), "--quiet", "--strict"}});
  BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  BOOST_TEST(omits(outcome.err, "Warning"));
  for (const Answer& answer : answers) check(outcome, answer);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(examples_test)

// FEMISH_EXAMPLE names one to run alone.
BOOST_AUTO_TEST_CASE(every_example_gives_its_known_answer) {
  const char* const only = std::getenv("FEMISH_EXAMPLE");
  for (const auto& entry : std::filesystem::directory_iterator(source_directory / "examples")) {
    const std::string name = entry.path().filename();
    if (!entry.is_directory() || (only != nullptr && name != only)) continue;
    BOOST_TEST_CONTEXT("examples/" << name) { run_example(name); }
  }
}

BOOST_AUTO_TEST_SUITE_END()
