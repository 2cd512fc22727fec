#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

// Installed under one prefix, and then moved to another.
struct Installed : Workspace {
  Installed() {
    const std::string build = std::filesystem::path(FEMISH_EXECUTABLE).parent_path();
    BOOST_TEST_REQUIRE(succeeded(
        run({.arguments = {"-ec", R"(cmake --install "$0" --prefix first; mv first usr)", build},
             .program = "/bin/sh"})));
  }

  Outcome shell(const std::string& commands) const {
    return run(
        {.arguments = {"-ec", "PATH=$PWD/usr/bin:$PATH\n" + commands}, .program = "/bin/bash"});
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(installed_test, Installed)

BOOST_AUTO_TEST_CASE(an_example_runs_with_a_preset_even_through_a_link) {
  const Outcome outcome = shell(
      "ln -s usr/bin/femish link\n"
      "./link -parameters small usr/share/femish/examples/poisson/poisson");
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(agree(outcome.numbers("max u"), {square_10_peak}, 1e-9));
}

BOOST_AUTO_TEST_CASE(the_manual_page_and_the_completion_know_every_flag) {
  const std::string page = shell(R"(zcat usr/share/man/man1/femish.1.gz | tr -d '\\')").out;
  const auto completed = [&](const std::string& previous, const std::string& word) {
    return split(shell(". usr/share/bash-completion/completions/femish\n_femish femish '" + word +
                       "' " + previous + " || true\nprintf '%s\\n' \"${COMPREPLY[@]}\"")
                     .out,
                 '\n');
  };
  const Words flags = completed("femish", "-");
  BOOST_TEST(std::ranges::count(flags, "--size") == 1);
  BOOST_TEST(std::ranges::count(flags, "-batch") == 1);
  for (const std::string& flag : flags) BOOST_TEST(mentions(page, " " + flag));

  write("my job.com", "");
  write("my job.txt", "");
  BOOST_TEST(completed("femish", "my") == Words{"my job.com"});
  BOOST_TEST(completed("-parameters", "me") == Words{"medium"});
}

BOOST_AUTO_TEST_CASE(configuration_names_every_missing_package) {
  const Outcome outcome =
      run({.arguments = {"-S", FEMISH_SOURCE_DIR, "-B", "build", "-DBUILD_TESTING=OFF",
                         "-DCMAKE_DISABLE_FIND_PACKAGE_fmt=ON",
                         "-DCMAKE_IGNORE_PATH=/usr/include/suitesparse"},
           .program = "cmake"});
  BOOST_TEST(failed_with(outcome, "apt-get install libfmt-dev libsuitesparse-dev\n"));
}

BOOST_AUTO_TEST_SUITE_END()
