#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>

#include "small_meshes.hpp"
#include "support/corpus.hpp"

using namespace femish::testing;
using boost::test_tools::tolerance;
using std::numbers::pi;

namespace {

const std::string brick = "fem define mesh;c box size 1,2,3 cells 1,1,1\n";

const std::string read_muscle =
    "fem define parameters;r;DTI\nfem define coordinates;r;DTI\nfem define bases;r;DTI\n"
    "fem define nodes;r;simulate_gas\nfem define elements;r;simulate_gas\n";

}  // namespace

BOOST_AUTO_TEST_SUITE(editing_test)

BOOST_AUTO_TEST_CASE(each_operation_takes_a_corner_where_it_should) {
  for (const auto& [operation, place] : std::vector<std::pair<std::string, std::array<double, 3>>>{
           {"translate by 1,-1,2", {2, 1, 5}},
           {"translate by 1,1,1 nodes 1", {1, 2, 3}},
           {"centre at 1,0,0", {1.5, 1, 1.5}},
           {"scale by 2,3,4", {2, 6, 12}},
           {"rotate by 90 about 1,0,0", {-1, 0, 3}},
           {"rotate by 120 axis 1,1,1", {3, 1, 2}},
           {"reflect in 2", {1, -2, 3}},
           {"tmatrix matrix 1,1,0,5,0,1,0,6,0,0,2,7", {8, 8, 13}},
           {"map x*2 \"y + x\" z", {2, 3, 3}}}) {
    const Outcome outcome = run_growing(fmt::format(
        "{}fem change nodes {}\n"
        "fem group nodes 8 where \"abs(x-({}))+abs(y-({}))+abs(z-({})) < 1e-14\" as there",
        brick, operation, place[0], place[1], place[2]));
    BOOST_TEST(outcome.status == 0, operation << ": " << outcome.err);
  }
}

BOOST_AUTO_TEST_CASE(hermite_elements_move_whole) {
  for (const int scaling : {1, 5, 6}) {
    const Outcome outcome = run_on(hermite_square(2, scaling),
                                   "fem change nodes scale by 2,3\nfem change nodes rotate by 30\n"
                                   "fem change nodes reflect\nfem update scale_factors\n"
                                   "fem list lines lines 1\nfem list mesh");
    BOOST_TEST(succeeded(outcome));
    BOOST_TEST(outcome.number("area") == 6.0, tolerance(1e-11));
    BOOST_TEST(outcome.number("length") == 1.0, tolerance(1e-11));
  }
}

BOOST_AUTO_TEST_CASE(a_map_keeps_fourth_order) {
  // A quarter of an annulus.
  const std::string script =
      "fem change nodes map \"(1+x)*cos(pi*y/2)\" \"(1+x)*sin(pi*y/2)\"\nfem list mesh\n";
  for (const int scaling : {1, 6}) {
    const auto error = [&](int cells) {
      return run_on(hermite_square(cells, scaling), script).number("area") - 3 * pi / 4;
    };
    BOOST_TEST(std::log2(error(8) / error(16)) == 4.0, tolerance(0.01));
  }
}

BOOST_AUTO_TEST_CASE(laplace_converges_at_fourth_order_on_a_mapped_mesh) {
  const std::string script =  // u = log r
      "fem change nodes map \"(1+x)*cos(pi*y/2)\" \"(1+x)*sin(pi*y/2)\"\n"
      "fem group nodes where \"x^2 + y^2 < 1.001\" as inner\n"
      "fem group faces where \"x^2 + y^2 > 3.999\" as outer\n"
      "fem define equation;c laplace\nfem define initial;c fix 0 nodes inner\n"
      "fem define initial;c flux 0.5 faces outer\nfem solve\nfem list solution";
  for (const int scaling : {1, 6}) {
    const auto error = [&](int cells) {
      return run_on(hermite_square(cells, scaling), script).number("max u") - std::log(2);
    };
    BOOST_TEST(std::log2(error(8) / error(16)) > 3.8);
  }
}

BOOST_AUTO_TEST_CASE(a_rotation_mixes_coordinates_that_use_different_versions) {
  const Workspace workspace;
  if (!copy_corpus_case(workspace, "muscle")) return;
  workspace.write("simulate_gas.ipelem", replaced(workspace.read("simulate_gas.ipelem"),
                                                  "njj=2 is [ 1]:  2", "njj=2 is [ 1]:  1"));
  const Outcome outcome = workspace.script(
      read_muscle + "fem list mesh\nfem change nodes rotate by 50 axis 1,2,3\nfem list mesh");
  BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  BOOST_TEST(outcome.numbers("volume").at(1) == outcome.numbers("volume").at(0), tolerance(1e-11));
}

BOOST_AUTO_TEST_CASE(a_map_carries_every_cross_derivative) {
  const Workspace workspace;
  if (!copy_corpus_case(workspace, "muscle")) return;
  // The second map undoes the first.
  const Outcome outcome = workspace.script(
      read_muscle +
      "fem list mesh\nfem change nodes map x \"y + 9*sin(x*z/4000)\" z\n"
      "fem change nodes rotate by 40 axis 1,2,3\nfem change nodes rotate by -40 axis 1,2,3\n"
      "fem change nodes map x \"y - 9*sin(x*z/4000)\" z\nfem list mesh");
  BOOST_TEST(outcome.numbers("volume").at(1) == outcome.numbers("volume").at(0), tolerance(1e-10));

  // Tricubic elements hold x y z exactly, so the volume is that of 1 + x y over the beam.
  const Workspace beam;
  copy_corpus_case(beam, "cantilever");
  const Outcome mapped = beam.script(
      "fem define coordinates 3,1\nfem define bases;r;TriCubicHerm\nfem define nodes;r;beam\n"
      "fem define elements;r;beam\nfem change nodes map x y \"z*(1 + x*y/1000)\"\nfem list mesh",
      {"--grow"});
  BOOST_TEST(mapped.number("volume") == 112000 * (1 + 35 * 20 / 1000.0), tolerance(1e-10));
}

BOOST_AUTO_TEST_CASE(curvilinear_nodes_change_in_their_own_coordinates) {
  const SmallMesh ring{
      .system = 2, .interpolants = {1, 1}, .nodes = {{1, 90}, {2, 90}}, .elements = {{1, 1, 2, 2}}};
  const Outcome outcome = run_on(
      ring, "fem change nodes map 2*x y\nfem list mesh\nfem list nodes\nfem list nodes cartesian");
  BOOST_TEST(mentions(outcome.err, "acts on r, theta and z"));
  BOOST_TEST(outcome.number("area") == 12 * pi, tolerance(1e-11));
  BOOST_TEST(mentions(outcome.out, "            nj= 2 (theta )       0.1571E+01 (   90.0deg)\n"));
  BOOST_TEST(mentions(outcome.out, "nj= 2 (theta )       0.1571E+01   0.4000E+01\n"));
  BOOST_TEST(failed_with(run_on(ring, "fem change nodes rotate by 9"), "cannot be rotated"));
}

BOOST_AUTO_TEST_CASE(derivatives_and_scale_factors_trade_places) {
  const std::string first = "  Node    1 nj= 1 (x     )       0.0000E+00  ";
  const std::string show = "\nfem list nodes nodes 1\nfem list lines lines 1";
  const Outcome unit = run_on(hermite_square(4, 6), "fem update scale_factors unit" + show);
  BOOST_TEST(mentions(unit.out, first + "0.2500E+00"));
  BOOST_TEST(mentions(unit.out, "scale factors 1 1\n"));

  SmallMesh flat = hermite_square(4, 6);
  for (std::vector<double>& node : flat.nodes) node[1] = 0;
  BOOST_TEST(
      mentions(run_on(flat, "fem update nodes derivative 1" + show).out, first + "0.1000E+01"));
  const std::string by_xi = "fem update nodes derivative 1 linear wrt xi";
  BOOST_TEST(mentions(run_on(flat, by_xi + show).out, first + "0.2500E+00"));
  const Outcome normal = run_on(flat, by_xi + "\nfem update scale_factors normalise" + show);
  BOOST_TEST(mentions(normal.out, first + "0.1000E+01"));
  BOOST_TEST(mentions(normal.out, "scale factors 0.25 0.25\n"));
}

BOOST_AUTO_TEST_CASE(fields_and_coordinates_are_copied) {
  const std::string start =
      brick + "fem update field from geometry\nfem change nodes scale by 2,2,2\n";
  for (const auto& [update, volume] :
       std::vector<std::pair<std::string, double>>{{"nodes", 6},
                                                   {"nodes add_linear", 162},
                                                   {"nodes in 1", 24},
                                                   {"geometry from field to 2..3", 12}}) {
    const Outcome outcome =
        run_growing(fmt::format("{}fem update {}\nfem list mesh", start, update));
    BOOST_TEST(outcome.number("volume") == volume, tolerance(1e-11));
  }
}

BOOST_AUTO_TEST_CASE(totals_are_in_the_layout_of_cm) {
  const Outcome outcome =
      run_growing(brick +
                  "fem list elements total\nprint \" volume = $MESH_VOLUME\\n\"\n"
                  "fem list faces faces boundary total\nfem list lines total\nfem list bases");
  BOOST_TEST(mentions(outcome.out, "\n    Total     Volume =   6.00000E+00  (Basis type  1)\n"));
  BOOST_TEST(outcome.number("volume") == 6.0, tolerance(1e-14));
  BOOST_TEST(outcome.number("area") == 22);
  BOOST_TEST(outcome.number("length") == 24);
  BOOST_TEST(outcome.number("gauss points") == 8);
}

BOOST_AUTO_TEST_CASE(the_node_listing_has_the_columns_of_cm) {
  const Workspace workspace;
  if (!copy_corpus_case(workspace, "muscle")) return;
  workspace.script(replaced(read_muscle, "nodes;r;simulate_gas", "nodes;r;def_gas;expected/") +
                   "fem define fibre;r;DTI_gastroc_fibre\nfem list nodes;ours cartesian");
  const Words ours = split(workspace.read("ours.opnode"), '\n');
  const Words cm = split(workspace.read("expected/node_reaction.opnode"), '\n');
  BOOST_TEST_REQUIRE(ours.size() == cm.size());
  for (std::size_t i = 0; i < cm.size(); ++i)
    BOOST_TEST_REQUIRE(ours[i].substr(0, 43) == cm[i].substr(0, 43));
}

BOOST_AUTO_TEST_CASE(mistakes_are_named) {
  for (const auto& [command, complaint] : std::vector<std::pair<std::string, std::string>>{
           {"change nodes", "needs an operation"},
           {"change nodes translate by 1,2", "takes 3 values"},
           {"change nodes translate 1,2,3", "has no use after"},
           {"change nodes reflect by 2", "does not go with"},
           {"change nodes rotate by 9 axis 0,0,0", "no direction"},
           {"change nodes scale by 1e308,1e308,1", "would not be finite"},
           {"change nodes deformed", "Define an equation first"},
           {"update nodes", "Field variable 1 is not defined"},
           {"update nodes derivative 1", "No coordinate is Hermite"},
           {"update geometry from solution", "needs a finite elasticity problem"}}) {
    BOOST_TEST(failed_with(run_growing(fmt::format("{}fem {}", brick, command)), complaint));
  }
  BOOST_TEST(
      mentions(run_growing(brick + "fem change nodes translate by 9,9,9 nodes 1").err, "inverted"));
}

BOOST_AUTO_TEST_SUITE_END()
