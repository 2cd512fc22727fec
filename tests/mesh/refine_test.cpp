#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>

#include "small_meshes.hpp"
#include "support/corpus.hpp"
#include "support/problems.hpp"

using namespace femish::testing;
using boost::test_tools::tolerance;
using std::numbers::pi;

namespace {

std::string generated(const std::string& mesh) { return "fem define mesh;c " + mesh + "\n"; }

// The values and derivatives of an .exnode file, with the node numbers among them.
std::vector<double> exported_numbers(const std::string& text) {
  std::vector<double> numbers;
  for (const std::string& line : split(text, '\n')) {
    if (line.find('#') != std::string::npos) continue;
    for (const double number : numbers_in(line)) numbers.push_back(number);
  }
  return numbers;
}

// The same from an .ipnode file.
std::vector<double> written_numbers(const std::string& text) {
  std::vector<double> numbers;
  for (const std::string& line : split(text, '\n')) {
    if (line.starts_with(" Node") || line.starts_with(" The Xj") || line.starts_with(" The deriv"))
      numbers.push_back(std::stod(line.substr(line.find(':') + 1)));
  }
  return numbers;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(refine_test)

BOOST_AUTO_TEST_CASE(the_muscle_gets_the_nodes_of_cm) {
  const Workspace workspace;
  if (!copy_corpus_case(workspace, "muscle")) return;
  const Outcome outcome =
      workspace.script(replaced(workspace.read("refine.com"), "fem export nodes;gas_target as gas",
                                "fem define nodes;w;refined\nfem list mesh"));
  BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  BOOST_TEST(omits(outcome.err, "hanging"));
  BOOST_TEST(outcome.number("nodes") == 1398);
  BOOST_TEST(outcome.number("elements") == 672);
  const std::vector<double> ours = written_numbers(workspace.read("refined.ipnode"));
  const std::vector<double> cm = exported_numbers(workspace.read("expected/gas_target.exnode"));
  BOOST_TEST_REQUIRE(ours.size() == cm.size());
  double worst = 0;
  for (std::size_t i = 0; i < cm.size(); ++i) worst = std::max(worst, std::abs(ours[i] - cm[i]));
  BOOST_TEST_MESSAGE("largest difference from cm: " << worst);
  BOOST_TEST(worst < 1e-9);
}

BOOST_AUTO_TEST_CASE(every_shape_gives_the_counts_and_solution_of_a_finer_mesh) {
  const std::string solve =
      "fem list mesh\nfem define equation;c poisson\nfem define initial;c fix 0 nodes xmin\n"
      "fem define initial;c flux 3 faces xmax\nfem solve\nfem list solution\n";
  struct Case {
    std::string mesh, coarse, fine, directions;
  };
  const std::string plane = "rectangle size 2,1 shape ";
  const std::string solid = "box size 2,1,1 shape ";
  for (const Case& test : std::vector<Case>{{"line size 2 shape line3", "2", "8", ""},
                                            {plane + "quad4", "2,1", "8,4", "xi 1,2"},
                                            {plane + "quad9", "2,1", "8,4", "xi 2,1"},
                                            {plane + "quad8", "2,1", "8,4", "xi 2,1"},
                                            {solid + "hex20", "1,1,1", "4,4,4", "xi 1..3"},
                                            {plane + "tri3", "2,1", "8,4", ""},
                                            {plane + "tri6", "2,1", "8,4", "xi 1,2"},
                                            {solid + "hex27", "1,1,1", "4,4,4", "xi 1..3"},
                                            {solid + "tet4", "1,1,1", "4,4,4", ""},
                                            {solid + "tet10", "1,1,1", "4,4,4", ""}}) {
    BOOST_TEST_CONTEXT(test.mesh) {
      const Outcome outcome = run_growing(
          fmt::format("fem define mesh;c {0} cells {1}\n{4}fem define mesh;c {0} cells {2}\n"
                      "fem refine times 2 {3}\n{4}",
                      test.mesh, test.fine, test.coarse, test.directions, solve));
      BOOST_TEST_REQUIRE(succeeded(outcome));
      for (const char* count : {"nodes", "elements", "lines", "faces"})
        BOOST_TEST(outcome.values(count)[0] == outcome.values(count)[1]);
      BOOST_TEST(outcome.number("max u") == 6.0, tolerance(1e-10));  // u = 3x
    }
  }
}

BOOST_AUTO_TEST_CASE(fine_and_distant_meshes_keep_their_nodes_apart) {
  for (const char* place : {"size 1e-9,1e-9", "size 1,1 origin 1e7,-1e7", "size 1,1e-7"}) {
    const Outcome outcome = run_growing(generated(fmt::format("rectangle cells 2,2 {}", place)) +
                                        "fem refine xi 1,2 times 3\nfem list mesh");
    BOOST_TEST(succeeded(outcome));
    BOOST_TEST(outcome.number("nodes") == 17 * 17);
  }
}

BOOST_AUTO_TEST_CASE(a_slit_stays_open) {
  const SmallMesh slit{.interpolants = {1, 1},
                       .nodes = {{0, -1}, {1, -1}, {0, 0}, {1, 0}, {1, 0}, {0, 1}, {1, 1}},
                       .elements = {{1, 2, 3, 4}, {3, 5, 6, 7}}};
  BOOST_TEST(run_on(slit, "fem refine\nfem list mesh").number("nodes") == 11);
}

BOOST_AUTO_TEST_CASE(hanging_nodes_are_reported_and_later_taken_up) {
  const Outcome outcome =
      run_growing(generated("rectangle size 1,2 cells 1,2") +
                  "fem refine elements 1\nfem refine elements 2\nfem list mesh");
  BOOST_TEST(mentions(outcome.err, "hanging nodes on 1 edge, the first between nodes 3 and 4"));
  BOOST_TEST(outcome.err.find("hanging") == outcome.err.rfind("hanging"));
  BOOST_TEST(outcome.number("nodes") == 9);
}

BOOST_AUTO_TEST_CASE(new_numbers_follow_the_options) {
  const std::string line = generated("line size 8 cells 2");
  const std::string rows = "\nfem group nodes between 1,3 unsorted as row\nfem list nodes groups";
  for (const auto& [options, row] : std::vector<std::pair<std::string, std::vector<double>>>{
           {"times 2", {1, 6, 4, 8, 2, 7, 5, 9, 3}},
           {"ntimes 2", {1, 6, 4, 7, 2, 8, 5, 9, 3}},
           {"elements 2,1 from 20", {1, 21, 2, 20, 3}},
           {"from 20\nfem refine from 3", {1, 4, 20, 6, 2, 5, 21, 7, 3}}}) {
    const Outcome outcome = run_growing(fmt::format("{}fem refine {}{}", line, options, rows));
    BOOST_TEST(numbers_in(outcome.value("row")) == row, boost::test_tools::per_element());
  }
}

BOOST_AUTO_TEST_CASE(a_cut_off_the_middle_keeps_a_curved_shape) {
  const std::string script =
      "fem change nodes map x \"y*(1+x^2)\"\nfem refine xi 1,2 at 0.3 times 2\nfem list mesh\n";
  const Outcome quadratic =
      run_growing(generated("rectangle size 1,1 cells 1,1 shape quad9") + script);
  BOOST_TEST(quadratic.number("area") == 4.0 / 3, tolerance(1e-11));
  BOOST_TEST(quadratic.number("nodes") == 81);

  const Outcome hermite = run_on(hermite_square(1, 1), script + "fem list nodes");
  BOOST_TEST(mentions(hermite.err, "no longer unit"));
  BOOST_TEST(hermite.number("area") == 4.0 / 3, tolerance(1e-11));
  BOOST_TEST(hermite.number("nodes") == 25);
  BOOST_TEST(omits(hermite.out, "[ 2]"));
}

BOOST_AUTO_TEST_CASE(a_whole_ring_and_a_prolate_shell_keep_their_size) {
  const SmallMesh ring{.system = 2,
                       .interpolants = {1, 1},
                       .nodes = {{1, 300}, {2, 330}},
                       .elements = {{1, 1, 2, 2}}};
  const Outcome annulus =
      run_on(ring, "fem refine xi 1,2 times 4\nfem list mesh\nfem list faces faces boundary total");
  BOOST_TEST(succeeded(annulus));
  BOOST_TEST(annulus.number("nodes") == 16 * 17);
  BOOST_TEST(annulus.number("area") == 3 * pi, tolerance(1e-11));
  BOOST_TEST(annulus.number("length") == 6 * pi, tolerance(1e-11));

  const SmallMesh shell{.system = 4,
                        .interpolants = {1, 1, 1},
                        .coordinate_count = 3,
                        .nodes = {{0.5, 0, 0}, {0.5, 90, 0}, {1, 0, 0}, {1, 90, 0}},
                        .elements = {{1, 1, 2, 2, 3, 3, 4, 4}}};
  const Outcome half = run_on(shell, "fem refine xi 1..3 times 2\nfem list mesh");
  const auto within = [](double lambda) {
    return 2 * pi / 3 * std::cosh(lambda) * std::pow(std::sinh(lambda), 2);
  };
  BOOST_TEST(succeeded(half));
  BOOST_TEST(half.number("nodes") == 5 * (4 * 4 + 1));
  BOOST_TEST(half.number("volume") == within(1) - within(0.5), tolerance(1e-10));
}

BOOST_AUTO_TEST_CASE(fields_follow) {
  const Outcome outcome = run_on(hermite_square(2, 6),
                                 "fem update field from geometry\nfem refine xi 1,2 at 0.25\n"
                                 "fem change nodes scale by 3,3\nfem update nodes\n"
                                 "fem update scale_factors normalise\nfem list mesh\n"
                                 "fem group nodes where \"x==0.125 && y==0.625\" as inner");
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(outcome.number("area") == 1.0, tolerance(1e-11));
}

BOOST_AUTO_TEST_CASE(a_solve_after_refining_says_where_the_equation_went) {
  const std::string square = generated("rectangle size 1,1 cells 2,2");
  BOOST_TEST(failed_with(growing_script(square + unit_source + "fem refine\nfem solve\n"),
                         "replaced or refined"));
  BOOST_TEST(omits(growing_script(square + "fem refine\nfem solve\n").err, "replaced or refined"));
}

BOOST_AUTO_TEST_CASE(what_cannot_be_done_leaves_the_mesh) {
  for (const auto& [options, complaint] : std::vector<std::pair<std::string, std::string>>{
           {"quad4\nfem refine xi 3", "no xi3 direction"},
           {"quad4\nfem refine at 1", "cannot be split at xi = 1"},
           {"quad4\nfem refine times 0", "times cannot be 0"},
           {"quad4\nfem refine times 2000000000", "Element numbers would pass"},
           {"quad4\nfem refine from 2147483647", "Node numbers would pass"},
           {"quad4\nfem refine xi 1,2 times 4", "Increase N"},
           {"tri3\nfem refine xi 1", "at the middle of every edge"}}) {
    const Outcome outcome = Workspace().pipe(
        generated("rectangle size 1,1 cells 2,2 shape " + options) + "fem list mesh\n");
    BOOST_TEST(failed_with(outcome, complaint));
    BOOST_TEST(outcome.number("nodes") == 9);
  }
}

BOOST_AUTO_TEST_SUITE_END()
