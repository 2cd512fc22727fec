#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <random>

#include "formats/ex_samples.hpp"
#include "support/corpus.hpp"

namespace femish::testing {
namespace {

// Line for line and blank for blank, with reals to a relative tolerance.
Verdict same_ex(const std::string& ours, const std::string& theirs, double tolerance) {
  const Words our_lines = split(ours, '\n');
  const Words their_lines = split(theirs, '\n');
  Verdict verdict(our_lines.size() == their_lines.size());
  verdict.message() << our_lines.size() << " lines against " << their_lines.size();
  for (std::size_t line = 0; line < std::min(our_lines.size(), their_lines.size()); ++line) {
    if (our_lines[line] == their_lines[line]) continue;
    const std::vector<double> a = numbers_in(our_lines[line]);
    const std::vector<double> b = numbers_in(their_lines[line]);
    bool agrees = our_lines[line].size() == their_lines[line].size() && a.size() == b.size() &&
                  their_lines[line].find_first_not_of(" 0123456789.E+-") == std::string::npos;
    for (std::size_t i = 0; agrees && i < a.size(); ++i)
      agrees = std::abs(a[i] - b[i]) <= tolerance * std::abs(b[i]);
    if (agrees) continue;
    verdict = false;
    verdict.message() << "; line " << line + 1 << ":\n"
                      << our_lines[line] << "\n"
                      << their_lines[line];
    break;
  }
  return verdict;
}

// Runs a corpus script as far as its first export of elements.
void check_against_cm(const std::string& folder, const std::string& script,
                      const std::string& name) {
  const Workspace workspace;
  if (!copy_corpus_case(workspace, folder)) return;
  const std::string text = workspace.read(script);
  const Outcome outcome =
      workspace.script(text.substr(0, text.find('\n', text.find("fem export elements")) + 1));
  BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  for (const std::string& file : {name + ".exnode", name + ".exelem"})
    BOOST_TEST(same_ex(workspace.read(file), workspace.read("expected/" + file), 1e-10));
}

std::string export_as(const std::string& name) {
  return fmt::format("fem export nodes;{0} as all\nfem export elements;{0} as all\nfem list mesh\n",
                     name);
}

void check_round_trip(const Workspace& workspace, const std::string& setup) {
  const Outcome outcome = workspace.script(
      setup + export_as("first") + "fem import mesh;first\n" + export_as("second"), {"--grow"});
  BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  for (const std::string extension : {".exnode", ".exelem"})
    BOOST_TEST(
        same_ex(workspace.read("second" + extension), workspace.read("first" + extension), 1e-15));
  const std::size_t second = outcome.out.rfind(" nodes = ");
  const std::vector<double> before = numbers_in(outcome.out.substr(0, second));
  const std::vector<double> after = numbers_in(outcome.out.substr(second));
  BOOST_TEST_REQUIRE(before.size() >= after.size());
  for (std::size_t i = 1; i <= after.size(); ++i)
    BOOST_TEST(after[after.size() - i] == before[before.size() - i],
               boost::test_tools::tolerance(1e-10));
}

const std::string strip = "fem define mesh;c rectangle size 2,1 cells 2,1\n";

}  // namespace

BOOST_AUTO_TEST_SUITE(ex_export_test)

BOOST_AUTO_TEST_CASE(block_is_as_cm_wrote_it) {
  check_against_cm("block", "export.com", "REGION1");
}

BOOST_AUTO_TEST_CASE(cantilever_is_as_cm_wrote_it) {
  check_against_cm("cantilever", "run.com", "beamInitial");
}

BOOST_AUTO_TEST_CASE(muscle_is_as_cm_wrote_it) {
  check_against_cm("muscle", "run.com", "init_gas");
}

BOOST_AUTO_TEST_CASE(files_of_cm_come_back_unchanged) {
  const Workspace workspace;
  if (!copy_corpus_case(workspace, "muscle")) return;
  const Outcome outcome = workspace.script(
      "fem import mesh;expected/init_gas\nfem export nodes;gas as gas\nfem export elements;gas as "
      "gas",
      {"--grow"});
  BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  for (const std::string extension : {".exnode", ".exelem"}) {
    BOOST_TEST(same_ex(workspace.read("gas" + extension),
                       workspace.read("expected/init_gas" + extension), 1e-15));
  }
}

BOOST_AUTO_TEST_CASE(options_choose_and_renumber) {
  const Workspace workspace;
  BOOST_TEST(succeeded(workspace.script(
      strip +
      "fem export nodes;a nodes 6,2 offset 10\nfem export nodes;b autoname\n"
      "fem export elements;a elements 2 offset_elem 100 offset_node 10 offset_line 50")));
  BOOST_TEST(workspace.read("a.exnode").starts_with(" Group name: 16..12\n"));
  BOOST_TEST(mentions(workspace.read("a.exnode"), "E+01\n Node:           12\n"));
  BOOST_TEST(workspace.read("b.exnode").starts_with(" Group name: region_1\n"));
  // The lines are 1-2, 1-4, 2-5, 2-3, 3-6, 4-5 and 5-6.
  BOOST_TEST(mentions(workspace.read("a.exelem"),
                      " Element:          102 0 0\n   Faces: \n   0 0    53\n   0 0    55\n"
                      "   0 0    54\n   0 0    57\n   Nodes:\n"
                      "               12           13           15           16\n"));
  BOOST_TEST(omits(workspace.read("a.exelem"), "0 0    51"));
}

BOOST_AUTO_TEST_CASE(one_version_can_be_chosen) {
  const Workspace workspace;
  workspace.write("two.exfile",
                  "#Fields=1\n1) " + cartesian +
                      ", #Components=2\nx. Value index=1, #Derivatives=0, #Versions=2\n"
                      "y. Value index=3, #Derivatives=0\nNode: 1\n1 2 3\n");
  BOOST_TEST(
      workspace.script("fem import mesh;two\nfem export nodes;a version 2", {"--grow"}).status ==
      0);
  BOOST_TEST(workspace.read("a.exnode")
                 .ends_with("1\n     0.2000000000000000E+01\n     0.3000000000000000E+01\n"));
  BOOST_TEST(omits(workspace.read("a.exnode"), "#Versions"));
}

BOOST_AUTO_TEST_CASE(no_option_is_ignored_in_silence) {
  const Workspace workspace;
  BOOST_TEST(
      mentions(workspace.script(strip + "fem export elements;a offset 5").err, "offset_elem"));
  BOOST_TEST(
      failed_with(workspace.script(strip + "fem export nodes;b history"), "not implemented"));
  BOOST_TEST(failed_with(workspace.script(strip + "fem export nodes;b version 2"), "version 2"));
  BOOST_TEST(failed_with(workspace.script(strip + "fem export nodes;b offset -1"), "not positive"));
  BOOST_TEST(!workspace.exists("b.exnode"));
}

BOOST_AUTO_TEST_CASE(random_meshes_survive_a_round_trip) {
  std::mt19937 random(4);
  const auto cells = [&] { return 1 + random() % 3; };
  const auto real = [&] { return 0.5 + static_cast<double>(random() % 1000) / 997; };
  const Workspace workspace;
  for (const std::string shape : {"line2", "line3", "quad4", "quad9", "tri3", "tri6", "hex8",
                                  "hex27", "tet4", "tet10", "hermite"}) {
    const int dimension = shape[0] == 'l' ? 1 : shape[0] == 'q' || shape[1] == 'r' ? 2 : 3;
    std::string size = fmt::format("{}", real());
    std::string counts = fmt::format("{}", cells());
    for (int i = 1; i < dimension; ++i) {
      size += fmt::format(",{}", real());
      counts += fmt::format(",{}", cells());
    }
    BOOST_TEST_CONTEXT(shape) {
      check_round_trip(workspace, fmt::format("fem define mesh;c {} size {} cells {} shape {}\n",
                                              Words{"line", "rectangle", "box"}[dimension - 1],
                                              size, counts, shape));
    }
  }
}

BOOST_AUTO_TEST_CASE(random_fields_survive_a_round_trip) {
  std::mt19937 random(5);
  const auto component = [&](const std::string& basis, int count) {
    SampleComponent result{basis, std::vector(4, std::vector<double>(count))};
    for (std::vector<double>& node : result.nodes) {
      for (double& value : node) value = static_cast<double>(random() % 2000) / 997 - 1;
    }
    return result;
  };
  const Workspace workspace;
  for (const SampleField& geometry : {full_ring(), cubic_roof()}) {
    workspace.write(
        "random.exfile",
        one_element(
            2, {geometry,
                {"fibres, anatomical, fibre", {component("l.Lagrange*c.Hermite", 2)}},
                {"general, field, rectangular cartesian",
                 {component("c.Hermite*c.Hermite", 4), component("l.Lagrange*l.Lagrange", 1)}}}));
    check_round_trip(workspace, "fem import mesh;random\n");
  }
}

// A triangle with its apex at the origin, and a top edge that bulges by s (1 - s).
BOOST_AUTO_TEST_CASE(a_hermite_simplex_is_a_full_product_with_zeros) {
  const Workspace workspace;
  const auto header = [](const std::string& type, int version) {
    return fmt::format(" CMISS Version 2.1  {} File Version {}\n Heading:\n\n", type, version);
  };
  workspace.write("a.ipbase",
                  header("ipbase", 2) + R"( Enter the number of types of basis function [1]: 1
 For basis function type 1 the type of nodal interpolation is [1]:
    2
 Enter the number of Xi-coordinates [2]: 2
 Specify the type of basis [1]:
    1
 Specify the basis degree in the 1-2 plane [1]:
    4
 Enter the number of Gauss points in the Xi(1) direction [3]: 4
 Enter the number of Gauss points in the Xi(2) direction [3]: 4
 Is the apex node local node 1 or 3 [1]: 1
 Enter the number of auxiliary element parameters [0]: 0
 For basis function type 1 scale factors are [6]:
    1
)");
  std::string nodes = header("ipnode", 2) + R"( The number of nodes is [1]: 3
 Number of coordinates [2]: 2
 Do you want prompting for different versions of nj=1 [N]? N
 Do you want prompting for different versions of nj=2 [N]? N
 The number of derivatives for coordinate 1 is [0]: 3
 The number of derivatives for coordinate 2 is [0]: 3
)";
  const std::vector<std::array<int, 4>> values{{0, 0, 0, 0}, {0, 0, 0, 0}, {0, 1, 0, 1},
                                               {1, 1, 1, 1}, {1, 1, 1, 1}, {1, -1, 1, -1}};
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (i % 2 == 0) nodes += fmt::format(" Node number [1]: {}\n", i / 2 + 1);
    nodes += fmt::format(
        " The Xj({}) coordinate is [0]: {}\n The derivative wrt direction 1 is [0]: {}\n"
        " The derivative wrt direction 2 is [0]: {}\n The derivative wrt directions 1 & 2 is [0]: "
        "{}\n",
        i % 2 + 1, values[i][0], values[i][1], values[i][2], values[i][3]);
  }
  workspace.write("a.ipnode", nodes);
  workspace.write("a.ipelem", header("ipelem", 2) + R"( The number of elements is [1]: 1
 Element number [1]: 1
 The number of geometric Xj-coordinates is [2]: 2
 The basis function type for geometric variable 1 is [1]: 1
 The basis function type for geometric variable 2 is [1]: 1
 Enter the 3 global numbers for basis 1: 1 2 3
)");
  const Outcome outcome =
      workspace.script("fem define bases;r;a\nfem define nodes;r;a\nfem define elements;r;a\n" +
                           export_as("a") + "fem import mesh;a\nfem list mesh",
                       {"--grow"});
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(mentions(workspace.read("a.exelem"), "c.Hermite*LagrangeHermite, #Scale factors= 9"));
  BOOST_TEST(
      mentions(workspace.read("a.exelem"), " 1.  #Values=2\n       Value indices:     1   0\n"));
  BOOST_TEST(outcome.number("area") == 0.5 + 1.0 / 6, boost::test_tools::tolerance(1e-11));
}

BOOST_AUTO_TEST_CASE(a_field_can_be_constant_in_each_element) {
  const Workspace workspace;
  const std::string text =
      replaced(one_element(2, {cubic_roof()}), "4\n #Fields=1", "4\n #Fields=2");
  workspace.write("a.exfile", replaced(text, " Element: 1 0 0\n",
                                       " 2) general, field, rectangular cartesian, #Components=1\n"
                                       " 1. constant*constant, no modify, grid based.\n #xi1=0, "
                                       "#xi2=0\n Element: 1 0 0\n Values:\n 7\n"));
  check_round_trip(workspace, "fem import mesh;a\n");
  BOOST_TEST(mentions(workspace.read("second.exelem"), "Values:\n       0.7000000000000000E+01\n"));
}

BOOST_AUTO_TEST_CASE(the_heart_survives_a_round_trip) {
  const Workspace workspace;
  if (copy_corpus_case(workspace, "heart"))
    check_round_trip(workspace, "fem import mesh;prolate_heart\n");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace femish::testing
