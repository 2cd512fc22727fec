#include <fmt/core.h>

#include <boost/test/unit_test.hpp>

#include "support/ip_text.hpp"
#include "support/problems.hpp"

using namespace femish::testing;

namespace {

constexpr std::string_view cut_off = "may have been cut off";

std::string up_to_last(const std::string& text, std::string_view end) {
  return text.substr(0, text.rfind(end) + end.size());
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(cut_files_test, Workspace)

BOOST_AUTO_TEST_CASE(a_last_answer_that_is_blank_needs_its_line_end) {
  const auto read_nodes = [&](const std::string& text) {
    write("m.ipnode", text);
    return script("fem define nodes;r;m\n");
  };
  const std::string text = up_to_last(ipnode({{{1}, {2}}}), ":") + " ";
  BOOST_TEST(mentions(read_nodes(text).err, cut_off));
  BOOST_TEST(succeeded(read_nodes(text + "\n")));
  for (const std::string ending : {"2", "2\n  ", "2\n! the end", "2\nThat is all"})
    BOOST_TEST(succeeded(read_nodes(text + ending)));
}

BOOST_AUTO_TEST_CASE(so_does_that_of_a_menu) {
  const std::string whole = ipbase({{"5", 4, 5}});
  const std::string text = whole.substr(0, whole.rfind('5'));
  write("m.ipbase", text);
  BOOST_TEST(mentions(script("fem define bases;r;m\n").err, cut_off));
  write("m.ipbase", text + "5");
  BOOST_TEST(succeeded(script("fem define bases;r;m\n")));
}

// The file may end in place of the next node to fix, but not half way through that question.
BOOST_AUTO_TEST_CASE(a_question_that_may_be_left_out_may_not_be_cut) {
  const std::string problem = mesh("line size 1 cells 2") + "fem define equation;c laplace\n";
  BOOST_TEST_REQUIRE(
      succeeded(script(problem + "fem define initial;c fix 1 nodes 1\nfem define initial;w;m\n")));
  const std::string whole = read("m.ipinit");
  for (const std::string_view end : {"Enter no", "[EX", "[EXIT]", "[EXIT]: "}) {
    write("m.ipinit", up_to_last(whole, end));
    BOOST_TEST(!succeeded(script(problem + "fem define initial;r;m\n")), end);
  }
}

BOOST_AUTO_TEST_CASE(parameters_are_not_cut_in_silence) {
  for (const std::string last : {" Max# nodes (NPM)[1]: ", " Max# nodes (NPM)", " Max# no"}) {
    write("m.ippara", " Max# elements (NEM)[1]: 20\n" + last);
    BOOST_TEST(mentions(script("fem define parameters;r;m\n").err, "m.ippara:2"));
  }
}

BOOST_AUTO_TEST_CASE(tables_of_numbers_are_compared_with_the_line_above) {
  const std::string line = mesh("line size 1 cells 1");
  const std::string points = "Points\n1 0.25 0.10000E+01\n2 0.05 0.10000E+01";
  const std::string sites = "1 1 0.25000E+00\n2 1 0.50000E-01";
  const std::string reading = line + "fem define data;r;m\nfem define xi;r;m\n";
  write("m.ipdata", points);
  write("m.ipxi", sites);
  BOOST_TEST(succeeded(script(reading)));
  write("m.ipxi", up_to_last(sites, "E-0"));
  BOOST_TEST(mentions(script(reading).err, cut_off));
  write("m.ipxi", sites);
  write("m.ipdata", up_to_last(points, "0.10"));
  BOOST_TEST(mentions(script(reading).err, cut_off));
}

BOOST_AUTO_TEST_SUITE_END()
