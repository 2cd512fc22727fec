// What is special to quad8 and hex20. The suites that take every shape have them too.

#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

// An example's script on another shape, without its picture.
Outcome example_with(const std::string& name, std::string_view own, std::string_view shape) {
  const std::string text =
      read_file(fmt::format("{0}/examples/{1}/{1}.com", FEMISH_SOURCE_DIR, name));
  return Workspace().script(replaced(text.substr(0, text.find("fem draw")), own, shape));
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(serendipity_test, Workspace)

// A ring of eight cells has 16 corners and 24 edges. Two layers of it have three such planes, and
// two sets of 16 edges between them.
BOOST_AUTO_TEST_CASE(nodes_lie_only_at_corners_and_on_edges) {
  for (const auto& [options, nodes] : std::map<std::string, int>{
           {"rectangle size 3,3 cells 3,3 hole 2,2,2,2 shape quad8", 16 + 24},
           {"box size 3,3,2 cells 3,3,2 hole 2,2,2,2 shape hex20", 3 * (16 + 24) + 2 * 16},
           {"rectangle size 3,2 cells 3,2 shape quad8", 12 + 17},
           {"box size 3,2,1 cells 3,2,1 shape hex20", 2 * (12 + 17) + 12}}) {
    BOOST_TEST_CONTEXT(options) {
      BOOST_TEST(growing_script(mesh(options) + "fem list mesh\n").number("nodes") == nodes);
      BOOST_TEST_REQUIRE(succeeded(script("fem define parameters;w;usual\n")));
      std::string capacities = read("usual.ippara");
      const std::size_t end = capacities.find('\n', capacities.find("(NP_R_M)"));
      const std::size_t start = capacities.rfind(':', end) + 1;
      write("tight.ippara", capacities.replace(start, end - start, " 1"));
      BOOST_TEST(failed_with(script("fem define parameters;r;tight\n" + mesh(options)),
                             fmt::format("NP_R_M is 1, needs {} ", nodes)));
    }
  }
}

BOOST_AUTO_TEST_CASE(formats_that_cannot_hold_them_write_nothing) {
  for (const char* options :
       {"rectangle size 1,1 cells 1,1 shape quad8", "box size 1,1,1 cells 1,1,1 shape hex20"}) {
    BOOST_TEST(failed_with(script(mesh(options) + "fem define bases;w;m\n", {"--grow"}),
                           "An .ipbase cannot hold basis 1, which is quadratic serendipity"));
    BOOST_TEST(failed_with(script(mesh(options) + "fem export elements;m\n", {"--grow"}),
                           "An EX file cannot hold quadratic serendipity elements"));
    BOOST_TEST(!exists("m.ipbase"));
    BOOST_TEST(!exists("m.exelem"));
  }
}

BOOST_AUTO_TEST_CASE(a_fit_finds_a_field_that_they_hold) {
  const auto field = [](double x, double y, double z) { return x * x * y + y * z * z - x * y * z; };
  std::string points;
  for (int i = 1; i <= 400; ++i) {
    const double x = std::fmod(i * std::sqrt(2), 1);
    const double y = std::fmod(i * std::sqrt(3), 1);
    const double z = std::fmod(i * std::sqrt(5), 1);
    points += fmt::format("{} {} {} {}\n", x, y, z, field(x, y, z));
  }
  write("points.txt", points);
  const Outcome outcome = script(
      mesh("box size 1,1,1 cells 2,1,2 shape hex20") +
          "fem import data;points field\nfem define xi;c contain\nfem define fit;c\nfem fit\n"
          "fem list data statistics\n",
      {"--grow"});
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(outcome.number("points fitted") == 400);
  BOOST_TEST(outcome.number("max error") < 1e-13);
}

// The published answers, within the margins that the examples have on their own shapes.
BOOST_AUTO_TEST_CASE(they_meet_the_nafems_benchmarks) {
  using boost::test_tools::tolerance;
  BOOST_TEST(example_with("nafems_le1", "quad9", "quad8").number("stress_yy") == 92.7,
             tolerance(0.01));
  BOOST_TEST(example_with("nafems_le10", "hex27", "hex20").number("stress_yy") == -5.38,
             tolerance(0.02));
  const Outcome modes = example_with("nafems_fv32", "quad9", "quad8");
  BOOST_TEST(modes.number("frequency_1") == 44.623, tolerance(0.005));
  BOOST_TEST(modes.number("frequency_6") == 391.44, tolerance(0.005));
}

BOOST_AUTO_TEST_SUITE_END()
