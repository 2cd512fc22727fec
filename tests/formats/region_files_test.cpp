#include <fmt/core.h>

#include <boost/test/unit_test.hpp>

#include "support/ip_text.hpp"
#include "support/workspace.hpp"

using namespace femish::testing;

namespace {

enum Scaling { by_element = 2, by_line = 3, arc_length = 5 };

// A Hermite line of unit length in each of two regions.
struct TwoRods : Workspace {
  Outcome with_rods(Scaling scaling, const std::string& commands) const {
    const IpNodes nodes{{{0, 1}}, {{1, 1}}};
    write("m.ipregi", " The total number of regions is [1]: 2\n");
    write("m.ipbase", ipbase({{"5", 4, scaling}}));
    write("a.ipnode", ipnode(nodes, 1));
    write("b.ipnode", ipnode(nodes, 1, 0, 3));
    write("a.ipelem", ipelem({{{1, 2}}}, nodes));
    return script(R"(
fem define regions;r;m
fem define coordinates 1,1 region all
fem define bases;r;m
fem define nodes;r;a
fem define elements;r;a
fem define nodes;r;b region 2
fem define elements;r;a region 2 offset_nodes 2 offset_elements 1
)" + commands);
  }

  /// The factor on the first slope of each element, as an EX file has it.
  std::vector<double> factors_after(Scaling scaling, const std::string& commands) const {
    BOOST_TEST_REQUIRE(
        succeeded(with_rods(scaling, commands + "\nfem export elements;r$_ region $_ for 1..2\n")));
    std::vector<double> factors;
    for (const std::string& text : {read("r1.exelem"), read("r2.exelem")})
      factors.push_back(numbers_in(text.substr(text.rfind("Scale factors:"))).at(1));
    return factors;
  }
};

std::string element_factors(int element) {
  std::string text;
  for (const int vertex : {1, 2}) {
    for (const int slot : {1, 2}) {
      text += fmt::format(" Basis 1; element {}; vertex {}: scale factor for nk={} is {}\n",
                          element, vertex, slot, 1.0 / slot);
    }
  }
  return text;
}

std::string line_factors(int line) {
  return fmt::format("{}) Arc in Xi(1) direction has nodes: {} {}\n Scale factors are: 0.5 0.5\n",
                     line, 2 * line - 1, 2 * line);
}

using Factors = std::vector<double>;

}  // namespace

BOOST_FIXTURE_TEST_SUITE(region_files_test, TwoRods)

BOOST_AUTO_TEST_CASE(scale_factors_are_read_for_the_regions_chosen) {
  for (const Scaling scaling : {by_element, by_line}) {
    const auto part = scaling == by_element ? element_factors : line_factors;
    const std::string head = scaling == by_element ? "" : " Number of lines [2]: 2\n";
    write("both.ipline", head + part(1) + part(2));
    write("second.ipline", head + part(2));
    BOOST_TEST(factors_after(scaling, "fem define lines;r;both") == Factors({0.5, 0.5}));
    BOOST_TEST(factors_after(scaling, "fem define lines;r;both region 1") == Factors({0.5, 1}));
    BOOST_TEST(factors_after(scaling, "fem define lines;r;both region 2") == Factors({1, 0.5}));
    BOOST_TEST(factors_after(scaling, "fem define lines;r;second region 2") == Factors({1, 0.5}));

    factors_after(scaling, "fem define lines;r;both\nfem define lines;w;out region 2");
    BOOST_TEST(omits(read("out.ipline"), scaling == by_element ? "element 1" : " 1) Arc"));
    BOOST_TEST(factors_after(scaling, "fem define lines;r;out region 2") == Factors({1, 0.5}));
  }
}

BOOST_AUTO_TEST_CASE(and_calculated_for_them, *boost::unit_test::tolerance(1e-12)) {
  write("long.ipnode", ipnode({{{0, 1}}, {{2, 1}}}, 1));
  const std::string stretched =
      "fem define nodes;r;long\nfem define nodes;r;long offset 2 region 2\n";
  BOOST_TEST(
      factors_after(arc_length, stretched + "fem define lines;c region 2") == Factors({1, 2}),
      boost::test_tools::per_element());
}

BOOST_AUTO_TEST_CASE(a_nodal_field_in_one_region_leaves_the_constants_of_another) {
  BOOST_TEST_REQUIRE(succeeded(with_rods(arc_length, R"(
fem define field;d elements
fem define field;w;before elements
fem define field;d region 2
fem define field;w;after elements
)")));
  BOOST_TEST(read("after.ipfiel") == read("before.ipfiel"));
}

BOOST_AUTO_TEST_CASE(data_points_say_that_they_have_no_region) {
  write("m.ipdata", "Points\n1 0.5 1\n");
  BOOST_TEST(mentions(with_rods(arc_length, "fem define data;r;m region 2\n").out, "share"));
  BOOST_TEST(omits(with_rods(arc_length, "fem define data;r;m region all\n").out, "share"));
}

BOOST_AUTO_TEST_SUITE_END()
