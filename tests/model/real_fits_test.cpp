// Fits of the corpus's lung fissure and muscle.

#include <boost/test/unit_test.hpp>

#include "fitting_cases.hpp"
#include "support/corpus.hpp"

using namespace femish::testing;

BOOST_AUTO_TEST_SUITE(real_fits_test)

BOOST_AUTO_TEST_CASE(a_lung_fissure_is_fitted_as_by_cm) {
  const Workspace workspace;
  if (!copy_corpus_case(workspace, "fissure")) return;
  std::string script =
      replaced(workspace.read("run.com"), "quit", "fem define xi;c closest\nfem list data error");
  script = replaced(script, "fem fit\n", "fem export nodes;template\nfem fit\n");
  const Outcome outcome =
      workspace.script(replaced(script, "list data error", "list data statistics"));
  BOOST_TEST_REQUIRE(succeeded(outcome));
  // From a separate projection and least-squares fit in NumPy: the template, the fit at the same
  // xi, and the fit projected again.
  BOOST_TEST(agree(outcome.numbers("rms error"), {6.350336, 4.718744, 4.390170}, 1e-6));

  // The ties leave the same parameters free as cm's do.
  const std::string ours = workspace.read("FittedLeftFissure.exnode");
  const std::string cms = workspace.read("expected/FittedLeftFissure.exnode");
  for (const int node : {52, 57, 61, 67, 71, 73, 78, 80, 81, 84}) {
    const Row before = exported(workspace.read("template.exnode"), node);
    const auto moved = [&](Row after) {
      BOOST_TEST_REQUIRE(after.size() == before.size());
      for (std::size_t i = 0; i < after.size(); ++i)
        after[i] = std::abs(after[i] - before[i]) > 1e-9 ? 1 : 0;
      return after;
    };
    BOOST_TEST(agree(moved(exported(ours, 40000 + node)), moved(exported(cms, 40000 + node))));
  }
  const auto position = [&](int node) {
    const Row found = exported(ours, 40000 + node);
    const std::size_t stride = found.size() / 6;
    return Row{found[0], found[stride], found[2 * stride]};
  };
  // NumPy's, and then cm's, whose search for the nearest points is only local.
  BOOST_TEST(agree(position(71), {223.957795, 154.106159, -186.685595}, 1e-6));
  BOOST_TEST(agree(position(81), {208.223148, 184.886982, -154.443621}, 1e-6));
  BOOST_TEST(agree(position(71), {223.953, 154.096, -186.678}, 0.015));
  BOOST_TEST(agree(position(81), {208.219, 184.883, -154.431}, 0.015));
}

// The published distances are those of cm's mesh, at the xi of the template and then at its own.
BOOST_AUTO_TEST_CASE(the_fissure_that_cm_fitted_lies_at_its_published_distances) {
  const Workspace workspace;
  if (!copy_corpus_case(workspace, "fissure")) return;
  const std::string script = workspace.read("run.com");
  const Outcome before = workspace.script(script.substr(0, script.find("fem list data")) +
                                          statistics + "fem define xi;w;template\n");
  BOOST_TEST_REQUIRE(succeeded(before));
  BOOST_TEST(agree(before.numbers("rms error"), {6.350}, 5e-4));

  workspace.write("fitted.exnode", workspace.read("expected/FittedLeftFissure.exnode"));
  workspace.write("fitted.exelem", replaced(workspace.read("expected/FittedLeftFissure.exelem"),
                                            "Element:        40", "Element: "));
  const Outcome after = workspace.script(
      "fem import mesh;fitted.exnode\nfem define data;r;points\nfem define xi;r;template\n" +
          statistics + "fem define xi;c closest\n" + statistics,
      {"--grow"});
  BOOST_TEST_REQUIRE(succeeded(after));
  BOOST_TEST(agree(after.numbers("rms error"), {4.720, 4.390}, 5e-4));
}

// Reading a mapping imposes it, so a second reading changes nothing if the fit has kept to it.
BOOST_AUTO_TEST_CASE(a_fit_keeps_to_the_mapping_of_a_real_muscle) {
  const Workspace workspace;
  if (!copy_corpus_case(workspace, "muscle")) return;
  const Outcome outcome = workspace.script(R"(
fem define $_;r;DTI for qw(parameters coordinates bases)
fem define $_;r;simulate_gas for qw(nodes elements)
fem define mapping;r;gastroc
set capacity grow
fem define xi;c contact_points external points 6
fem change data translate by 0.3,0,0.4
fem define xi;c closest_face external
fem list data statistics
fem define fit;c geometry smoothing 0.1,1 deviation
fem fit
fem update nodes fit
fem list data statistics
fem export nodes;fitted
fem define mapping;r;gastroc
fem export nodes;mapped
)");
  const Row errors = outcome.numbers("rms error");
  BOOST_TEST_REQUIRE(errors.size() == 2U, outcome.err);
  BOOST_TEST(errors[1] < errors[0]);
  BOOST_TEST(agree(numbers_in(workspace.read("fitted.exnode")),
                   numbers_in(workspace.read("mapped.exnode"))));
}

// Its fitted derivatives are so long that factors by arc length would run away.
BOOST_AUTO_TEST_CASE(iteration_is_stable_on_a_real_muscle) {
  const Workspace workspace;
  if (!copy_corpus_case(workspace, "muscle")) return;
  const Outcome outcome = workspace.script(R"(
fem define $_;r;DTI for qw(parameters coordinates bases)
fem define nodes;r;def_gas_DTI
fem define elements;r;def_gas;expected/
set capacity grow
fem define xi;c contact_points external points 6
fem change data scale by 1.05,1.03,1.04
fem define xi;c closest_face external
fem define fit;c geometry smoothing 0.1,1
fem fit iterate 3
)");
  const Row errors = outcome.numbers("rms");
  BOOST_TEST_REQUIRE(errors.size() == 3U);
  BOOST_TEST(std::is_sorted(errors.rbegin(), errors.rend()));
  BOOST_TEST(errors[0] < outcome.number("initial rms"));
}

BOOST_AUTO_TEST_SUITE_END()
