#include <fmt/core.h>

#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

struct SeriesWorkspace : Workspace {
  static std::string solved(int source, int steps) {
    return mesh("line size 1 cells 2") +
           fmt::format(
               "fem define equation;c diffusion\nfem define material;c source {}\n"
               "fem solve to {} delta_t 1\n",
               source, steps);
  }

  Outcome series(int source, int steps) const {
    return script(solved(source, steps) + "fem export vtk;\"a&b\"\n");
  }

  /// The text of every file but the script and its output.
  std::map<std::string, std::string> files() const {
    std::map<std::string, std::string> texts;
    for (const auto& entry : std::filesystem::directory_iterator(directory())) {
      const std::string name = entry.path().filename();
      if (name.starts_with("a&b") && entry.is_regular_file()) texts[name] = read(name);
    }
    return texts;
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(vtk_series_test, SeriesWorkspace)

BOOST_AUTO_TEST_CASE(a_failure_in_a_late_frame_keeps_the_earlier_series) {
  BOOST_TEST_REQUIRE(succeeded(series(1, 3)));
  const auto earlier = files();
  BOOST_TEST(earlier.size() == 6);
  std::filesystem::create_directory(directory() / "a&b_0005.vtu");
  BOOST_TEST(failed_with(series(2, 6), "Cannot write a&b_0005.vtu"));
  BOOST_TEST((files() == earlier));
}

BOOST_AUTO_TEST_CASE(a_shorter_series_removes_only_the_frames_of_the_longer) {
  BOOST_TEST_REQUIRE(succeeded(series(1, 4)));
  write("a&b_0005.vtu", "the user's own");
  BOOST_TEST_REQUIRE(succeeded(series(2, 2)));
  BOOST_TEST(exists("a&b_0002.vtu"));
  BOOST_TEST(!exists("a&b_0003.vtu"));
  BOOST_TEST(!exists("a&b_0004.vtu"));
  BOOST_TEST(read("a&b_0005.vtu") == "the user's own");
  BOOST_TEST(mentions(series(2, 4).out, "a&b_0005.vtu and any after it are no part"));
}

BOOST_AUTO_TEST_SUITE_END()
