#include <boost/test/unit_test.hpp>

#include "small_meshes.hpp"
#include "support/corpus.hpp"

using namespace femish::testing;

namespace {

//     9 10 11 12
//     5  6  7  8      elements 4 5 6
//     1  2  3  4               1 2 3
const std::string plate = "fem define mesh;c rectangle size 3,2 cells 3,2\n";

// Faces 1 to 6 are the first element's, and 2 and 7 to 11 the second's.
const std::string bar = "fem define mesh;c box size 2,1,1 cells 2,1,1\n";

using Cases = std::vector<std::pair<std::string, std::vector<double>>>;

void check(const std::string& mesh, const std::string& kind, const Cases& cases) {
  for (const auto& [selection, members] : cases) {
    BOOST_TEST_CONTEXT(selection) {
      const Outcome outcome = run_growing(fmt::format(
          "{0}fem group {1} {2} as chosen\nfem list {1} groups", mesh, kind, selection));
      BOOST_TEST_REQUIRE(succeeded(outcome));
      BOOST_TEST(numbers_in(outcome.value("chosen")) == members, boost::test_tools::per_element());
    }
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(groups_test)

BOOST_AUTO_TEST_CASE(nodes) {
  check(plate, "nodes",
        {{"7,2,7", {2, 7}},
         {"7,2,7 unsorted", {7, 2}},
         {"in elements 2", {2, 3, 6, 7}},
         {"xi1=1 elements 1,2", {2, 3, 6, 7}},
         {"xi1=1 external elements 1,2", {3, 7}},
         {"xi1=0 xi2=1 elements 5", {10}},
         {"external", {1, 2, 3, 4, 5, 8, 9, 10, 11, 12}},
         {"between 8,6 unsorted", {8, 7, 6}},
         {"between 2,10", {2, 6, 10}},
         {"common xmax and ymin", {4}},
         {"ymax exclude xmin,11", {10, 12}},
         {"where \"x < 1.5 && y > 0\"", {5, 6, 9, 10}},
         {"9 as chosen\nfem group;add nodes 3", {3, 9}}});
}

BOOST_AUTO_TEST_CASE(elements) {
  check(plate, "elements",
        {{"all_elements external s1=0", {1, 4}},
         {"external s1=1 s2=1", {6}},
         {"with lines 2,4", {1, 2}},
         {"elements 1..4 exclude elements 2,3", {1, 4}},
         {"1..4 exclude 2", {1, 3, 4}},
         {"where \"x > 1 && y < 1\"", {2, 3}},
         {"2 as chosen\nfem refine xi 2\nfem group elements chosen", {2, 8}}});
  check("fem define mesh;c rectangle size 1,1 cells 3,3\n", "elements",
        {{"4..6 external", {4, 6}}});
}

BOOST_AUTO_TEST_CASE(faces) {
  check(bar, "faces",
        {{"7,1 unsorted", {7, 1}},
         {"allfaces internal", {2}},
         {"elements 2 external", {7, 8, 9, 10, 11}},
         {"elements 1 s1=1", {2}},
         {"s1=1", {7}},
         {"xi1 high", {2, 7}},
         {"xi3", {5, 6, 10, 11}},
         {"boundary reverse_selection", {2}},
         {"where \"x < 1.5 && z < 0.5\"", {5}},
         {"where \"x > 0.5\"", {7, 8, 9, 10, 11}}});
  check(plate, "faces", {{"elements 1 external", {2, 1}}});
}

BOOST_AUTO_TEST_CASE(a_flux_takes_face_numbers) {
  for (const auto& [mesh, faces] : {std::pair(bar, "7"), std::pair(plate, "7,14")}) {
    const Outcome outcome = run_growing(
        fmt::format("{}fem define equation;c laplace\nfem define initial;c fix 0 nodes xmin\n"
                    "fem define initial;c flux 1 faces {}\nfem solve\nfem list solution",
                    mesh, faces));
    BOOST_TEST(outcome.number("max u") == (mesh == bar ? 2.0 : 3.0),
               boost::test_tools::tolerance(1e-11));
  }
}

BOOST_AUTO_TEST_CASE(a_group_without_a_name_is_given_one) {
  const Outcome outcome =
      run_growing(plate + "fem group elements 1\nfem group elements 4\nfem list groups");
  BOOST_TEST(numbers_in(outcome.value("element_2")) == std::vector{4.0});
}

BOOST_AUTO_TEST_CASE(the_cantilever_finds_its_wall) {
  const Workspace workspace;
  if (!copy_corpus_case(workspace, "cantilever")) return;
  std::string script;
  for (const std::string& line : split(workspace.read("run.com"), '\n')) {
    if (line.starts_with("fem define equation")) break;
    if (!line.starts_with("fem export")) script += line + "\n";
  }
  const Outcome outcome =
      workspace.script(script + "fem group nodes where \"x==0\" as wall\nfem list nodes groups");
  BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  BOOST_TEST(outcome.value("backnodes") == outcome.value("wall"));
}

BOOST_AUTO_TEST_CASE(mistakes_are_named) {
  for (const auto& [selection, complaint] : std::vector<std::pair<std::string, std::string>>{
           {"nodes between 1,6", "No run of lines"},
           {"nodes xi1=2", "xi1 cannot be \"2\""},
           {"nodes where \"x > 9\"", "selection is empty"},
           {"nodes where \"x = 1\"", "write == and not ="},
           {"nodes where x==1", "compares nothing"},
           {"nodes common xmin", "needs and"},
           {"elements with lines 18", "Line 18 is not defined"},
           {"faces 18", "Face 18 is not defined"},
           {"faces internal external", "does not go with"}}) {
    BOOST_TEST(
        failed_with(run_growing(fmt::format("{}fem group {} as g", plate, selection)), complaint));
  }
}

BOOST_AUTO_TEST_SUITE_END()
