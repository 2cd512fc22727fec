#include <fmt/core.h>

#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

// The first model has more nodes and elements, and the second more nodes in an element.
const std::string two_models =
    mesh("rectangle size 1,1 cells 25,11") + unit_source + "fem solve\nfem reallocate\n" +
    mesh("box size 1,1,1 cells 2,2,2 shape hex27") + unit_source + solve_and_list;

std::string settings_of(const std::map<std::string, long>& values) {
  std::string text;
  for (const auto& [name, value] : values) text += fmt::format("{} = {}\n", name, value);
  return text;
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(sizing_test, Workspace)

BOOST_AUTO_TEST_CASE(the_file_runs_the_script_and_no_enforced_value_can_be_lowered) {
  const Outcome sized = script(two_models, {"--size"});
  BOOST_TEST_REQUIRE(succeeded(sized));
  BOOST_TEST(sized.value("parameter file") == "test.ippara");
  const std::map<std::string, long> values = parameter_values(read("test.ippara"));
  BOOST_TEST(values.at("NPM") == 26 * 12);
  BOOST_TEST(values.at("NNM") == 27);
  BOOST_TEST(values.at("NOM") == 24 * 10);
  BOOST_TEST(script(two_models, {"-parameters", "test"}).value("max u") == sized.value("max u"));

  std::string questions;
  for (const auto& [name, value] : values) questions += "help " + name + "\n";
  const std::string help = "\n" + pipe(questions).out;
  int lowered_count = 0;
  for (const auto& [name, value] : values) {
    const std::size_t entry = help.find("\n" + name + " is a ");
    BOOST_TEST_REQUIRE(entry != std::string::npos, name);
    const bool is_enforced = help.find("enforces it", entry) < help.find("limits nothing", entry);
    if (!is_enforced || value == 0) continue;
    std::map<std::string, long> lowered = values;
    --lowered[name];
    write("lowered.ippara", settings_of(lowered));
    BOOST_TEST(failed_with(script(two_models, {"-parameters", "lowered"}),
                           name.starts_with("USE_") ? fmt::format(">>Set {} to 1>", name)
                                                    : fmt::format(">>Increase {}>", name)));
    ++lowered_count;
  }
  BOOST_TEST(lowered_count >= 23);
}

BOOST_AUTO_TEST_CASE(a_script_cannot_stop_the_growth_and_its_own_file_is_kept) {
  write("test.ippara", "NPM = 5\nNEM = 100000\n");
  const std::string text = "fem define parameters;r\nset capacity fixed\n" + two_models;
  for (int run = 0; run < 2; ++run) {
    const Outcome outcome = script(text, {"--size"});
    BOOST_TEST(mentions(outcome.err, "capacities go on growing"));
    BOOST_TEST(outcome.value("parameter file") == "test_sized.ippara");
  }
  BOOST_TEST(read("test.ippara") == "NPM = 5\nNEM = 100000\n");
  BOOST_TEST(parameter_values(read("test_sized.ippara")).at("NEM") == 25 * 11);
}

BOOST_AUTO_TEST_CASE(nothing_is_written_without_a_whole_run) {
  BOOST_TEST(failed_with(script("fem solve\n", {"--size"}), "No parameter file was written"));
  BOOST_TEST(!exists("test.ippara"));
  BOOST_TEST(failed_with(pipe("", {"--size"}), "--size needs a script"));
}

BOOST_AUTO_TEST_SUITE_END()
