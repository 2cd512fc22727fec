#include <boost/test/unit_test.hpp>
#include <numbers>

#include "formats/ex_samples.hpp"
#include "support/corpus.hpp"

namespace femish::testing {
namespace {

using boost::test_tools::tolerance;

Outcome imported(const std::string& text, const std::string& then = "fem list mesh") {
  const Workspace workspace;
  workspace.write("sample.exfile", text);
  return workspace.script("fem import mesh;sample.exfile\n" + then, {"--grow"});
}

const std::string roof = one_element(2, {cubic_roof()});

}  // namespace

BOOST_AUTO_TEST_SUITE(ex_import_test)

// The figures are those of Zinc's own tests.
BOOST_AUTO_TEST_CASE(the_heart_is_as_zinc_finds_it) {
  const Workspace workspace;
  if (!copy_corpus_case(workspace, "heart")) return;
  const Outcome outcome =
      workspace.script("fem import mesh;prolate_heart\nfem list mesh", {"--grow"});
  BOOST_TEST_REQUIRE(succeeded(outcome));
  BOOST_TEST(outcome.number("nodes") == 99);
  BOOST_TEST(outcome.number("lines") == 256);
  BOOST_TEST(outcome.number("faces") == 218);
  BOOST_TEST(outcome.number("elements") == 60);
  BOOST_CHECK_SMALL(outcome.number("volume") - 199205.305, 0.1);

  const Outcome outside = workspace.script(
      "fem import mesh;prolate_heart\nfem list faces faces boundary total", {"--grow"});
  BOOST_TEST(outside.number("faces") == 96);
  BOOST_CHECK_SMALL(outside.number("area") - 34589.129, 0.1);
}

BOOST_AUTO_TEST_CASE(curved_elements_have_their_exact_areas) {
  BOOST_TEST(imported(roof).number("area") == 1.25, tolerance(1e-11));
  BOOST_TEST(imported(one_element(2, {full_ring()})).number("area") == 3 * std::numbers::pi,
             tolerance(1e-11));
}

BOOST_AUTO_TEST_CASE(labels_and_reordered_derivatives_keep_the_shape) {
  const Outcome labelled = imported(
      replaced(roof, "Value indices: 1 2 3 4", "Value labels: value d/ds1 d/ds2 d2/ds1ds2"));
  BOOST_TEST(succeeded(labelled));
  BOOST_TEST(labelled.number("area") == 1.25, tolerance(1e-11));

  SampleField swapped = cubic_roof();
  for (SampleComponent& component : swapped.components) {
    for (std::vector<double>& node : component.nodes) std::swap(node[1], node[2]);
  }
  const Outcome reordered =
      imported(replaced(one_element(2, {swapped}), "indices: 1 2 3 4", "indices: 1 3 2 4"));
  BOOST_TEST(mentions(reordered.err, "further version"));
  BOOST_TEST(reordered.number("area") == 1.25, tolerance(1e-11));

  // With no slopes along xi1, the roof is a symmetric step from 1 to 2.
  const Outcome zeroed = imported(replaced(roof, "indices: 1 2 3 4", "indices: 1 0 3 0"));
  BOOST_TEST(zeroed.number("area") == 1.5, tolerance(1e-11));
}

BOOST_AUTO_TEST_CASE(groups_become_groups) {
  const std::string text = replaced(roof, "Element: 1 0 0\n",
                                    "Element: 1 0 0\n Faces:\n 0 0 5\n 0 0 6\n 0 0 7\n 0 0 8\n") +
                           " Group name: Right side\n #Fields=0\n Node: 2\n Node: 4\n Shape. "
                           "Dimension=1\n Element: 0 0 6\n"
                           " Group name: left\n #Fields=0\n Node: 1\n Node: 3\n"
                           " Group name: body\n Shape. Dimension=2\n Element: 1 0 0\n";
  const Outcome outcome = imported(
      text,
      "fem define equation;c laplace\nfem define material;c conductivity 2 elements body\n"
      "fem define initial;c fix 0 nodes left\nfem define initial;c flux 1 faces right_side\n"
      "fem group nodes right_side as copy\nfem list faces faces right_side total");
  BOOST_TEST(outcome.number("length") == 2, tolerance(1e-11));
  BOOST_TEST(outcome.status == 0, outcome.err);
  BOOST_TEST(mentions(outcome.err, "\"Right side\" is called right_side"));
}

BOOST_AUTO_TEST_CASE(either_file_of_a_pair_may_be_named) {
  const Workspace workspace;
  const std::size_t elements = roof.find(" Shape.");
  workspace.write("roof.exnode", roof.substr(0, elements));
  BOOST_TEST(mentions(workspace.script("fem import mesh;roof", {"--grow"}).err, "no roof.exelem"));
  workspace.write("roof.exelem", roof.substr(elements));
  for (const std::string name : {"roof", "roof.exnode", "roof.exelem"}) {
    const Outcome outcome =
        workspace.script("fem import mesh;" + name + "\nfem list mesh", {"--grow"});
    BOOST_TEST(outcome.number("elements") == 1);
  }
  BOOST_TEST(failed_with(workspace.script("fem import mesh;roof.stl"), "The extension must be"));
}

BOOST_AUTO_TEST_CASE(a_file_cut_in_its_last_number_gets_a_warning) {
  const std::string whole = roof + " #Fields=1\n 1) " + cartesian +
                            ", #Components=2\n"
                            " x. Value index=1, #Derivatives=0\n y. Value index=2, #Derivatives=0\n"
                            " Node: 5\n 0.25E+01 -0.25E+01";
  BOOST_TEST(succeeded(imported(whole)));
  for (const std::size_t lost : {1, 4, 5}) {
    BOOST_TEST(
        mentions(imported(whole.substr(0, whole.size() - lost)).err, "may have been cut off"));
  }
  BOOST_TEST(succeeded(imported(replaced(whole, "0.25E+01 -0.25E+01", "2.5 1"))));
}

BOOST_AUTO_TEST_CASE(an_element_given_twice_gets_a_warning_if_the_two_differ) {
  BOOST_TEST(succeeded(imported(roof + " Element: 1 0 0\n Nodes:\n 1 2 3 4\n")));
  BOOST_TEST(mentions(imported(roof + " Element: 1 0 0\n Nodes:\n 3 4 1 2\n").err,
                      "Element 1 is given again"));
}

BOOST_AUTO_TEST_CASE(faults_are_named_and_leave_the_model) {
  const std::string ring = one_element(2, {full_ring()});
  const std::vector<std::pair<std::string, std::string>> faults{
      {"EX Version: 4\n" + roof, "version 4"},
      {roof.substr(0, roof.size() - 3), "The file ends"},
      {replaced(roof, " 2 3 2 3", " 2 NaN 2 3"), "finite number"},
      {replaced(roof, " 2 3 2 3", " 2 3,5 2 3"), "decimal comma"},
      {replaced(roof, " 2 3 2 3", " 2 3 2"), "Shape."},
      {replaced(roof, "Nodes:\n 1 2", "Nodes:\n 9 2"), "Node 9 of element 1 is not defined"},
      {replaced(roof, "indices: 1 2 3 4", "indices: 5 6 7 8"), "Node 1 has no version 2"},
      {replaced(roof, "#Derivatives=3", "#Derivatives=3, #Versions=2000000000"), "Node: 2"},
      {replaced(roof, "0\n #Nodes=4", "0\n #Nodes=2000000000"), "The file ends"},
      {replaced(roof, "#Values=4", "#Values=2000000000"), "it must be 4"},
      {replaced(roof, "c.Hermite*c.Hermite", "polygon(4;2)*polygon"), "polygon"},
      {replaced(roof, "rectangular cartesian", "oblate spheroidal"), "oblate"},
      {replaced(ring, "increasing", "decreasing"), "Theta does not increase"}};
  const Workspace workspace;
  for (const auto& [text, cause] : faults) {
    workspace.write("bad.exfile", text);
    const Outcome outcome = workspace.pipe(
        "fem define mesh;c line size 1 cells 7\nfem import mesh;bad\nfem list mesh\n", {"--grow"});
    BOOST_TEST(failed_with(outcome, cause));
    BOOST_TEST(mentions(outcome.err, "bad.exfile:"));
    BOOST_TEST(outcome.number("elements") == 7);
    BOOST_TEST(outcome.peak_megabytes < 500);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace femish::testing
