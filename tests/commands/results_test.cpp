// Evaluating, listing and exporting the results of linear problems.

#include <boost/test/unit_test.hpp>
#include <optional>

#include "support/problems.hpp"
#include "support/skip.hpp"

using namespace femish::testing;

namespace {

// u = x (2 - x) on a 2 x 3 plate.
const std::string parabola = mesh("rectangle size 2,3 cells 2,2 shape quad9") +
                             "fem define equation;c poisson\nfem define material;c source 2\n"
                             "fem define initial;c fix 0 nodes xmin,xmax\nfem solve\n";

// Pure bending, with E = 2 and nu = 0: u = (x y, -x^2 / 2), and sigma_xx = 2 y.
std::string bending(const std::string& shape) {
  return "set capacity grow\n" + mesh("rectangle size 2,1 cells 2,2 origin 0,1 shape " + shape) +
         "fem define equation;c elasticity plane_stress\nfem define material;c young 2 "
         "poisson_ratio 0\n"
         "fem define initial;c fix 0 nodes xmin\nfem define initial;c traction 2*y,0 faces "
         "xmax\nfem solve\n";
}

struct Results : Workspace {
  // Nothing if meshio is missing.
  std::optional<Outcome> python(const std::string& program) const {
    const std::string interpreter = "/usr/bin/python3";
    if (run({.arguments = {"-c", "import meshio"}, .program = interpreter}).status == 0)
      return run({.arguments = {"-c", "import meshio, numpy\n" + program}, .program = interpreter});
    skip("python3-meshio is not installed");
    return std::nullopt;
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(results_test, Results)

BOOST_AUTO_TEST_CASE(values_and_integrals_reach_perl) {
  const Outcome outcome = script(parabola + R"(
fem evaluate solution at 0.5,1.1 variable here
fem evaluate solution at 0.25,3 variable flux_x
fem evaluate integral variable total
fem evaluate integral "flux_x*nx + flux_y*ny" faces boundary
fem evaluate error 0
fem evaluate reactions nodes xmin
print " perl = $_\n" for $here, $U, $flux_x, $total, $INTEGRAL, $L2_ERROR**2, $REACTION;
)");
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(agree(outcome.numbers("perl"), {0.75, 0.75, -1.5, 4, 12, 3.2, -6}, 1e-12));
}

BOOST_AUTO_TEST_CASE(a_problem_is_listed_as_it_was_given) {
  const Outcome outcome = script(
      bending("quad9") +
      "fem define material;c young \"1+x\" elements 2,3\nfem define equation;c laplace class 2\n"
      "fem list equations\nfem list materials\nfem list initial\n");
  BOOST_TEST(
      mentions(outcome.out,
               " class 1, region 1 = elasticity plane_stress\n class 2, region 1 = laplace\n"
               " young = 2; or 1+x in 2 elements\n poisson_ratio = 0\n thickness = 1\n"
               " fix x = 0 at 5 nodes\n fix y = 0 at 5 nodes\n traction = 2*y, 0 on 2 faces\n"));
}

// A unit stress in two materials in series gives each the strain 1 / E.
BOOST_AUTO_TEST_CASE(results_are_not_smeared_across_a_jump_in_the_material) {
  const Outcome outcome = script(mesh("rectangle size 2,1 cells 4,1 shape quad9") + R"(
fem define equation;c elasticity plane_stress
fem define material;c young 1 poisson_ratio 0
fem define material;c young 1000 elements 1,2
fem define initial;c fix 0 nodes xmin
fem define initial;c traction 1,0 faces xmax
fem solve
fem evaluate integral strain_xx elements 1,2
fem evaluate solution at 0.6,0.5 quantity strain_xx
)");
  BOOST_TEST(agree({outcome.number("integral"), outcome.number("strain_xx")}, {1e-3, 1e-3}, 1e-9));
}

BOOST_AUTO_TEST_CASE(bad_requests_are_refused) {
  for (const auto& [line, complaint] : std::vector<std::pair<std::string, std::string>>{
           {"fem evaluate solution at 5,5", "outside the mesh"},
           {"fem evaluate solution at 1", "2 coordinates"},
           {"fem evaluate solution at 1,1 quantity stress", "u, flux, flux_x, flux_y"},
           {"fem evaluate integral w", "not a number or an expression"},
           {"fem evaluate error 1,2", "needs 1 formula"},
           {"fem list stress", "no stress"}}) {
    BOOST_TEST(failed_with(script(parabola + line + "\n"), complaint));
  }
}

// The energy is the integral of sigma^2 / 2 E = y^2.
BOOST_AUTO_TEST_CASE(the_stress_listing_integrates_the_energy) {
  BOOST_TEST(succeeded(script(bending("quad9") + "fem list stress;beam full\n")));
  const std::string listing = read("beam.opstre");
  BOOST_TEST(
      mentions(listing, " Element   1 (Plane stress):\n \n Gauss point  1\n EG(1,1)=  0.1056E+01"));
  BOOST_TEST(mentions(listing, "Total strain energy for listed elements =   0.4667E+01"));
  BOOST_TEST(mentions(listing, "Max princ stress for listed points =   0.3887E+01"));
}

BOOST_AUTO_TEST_CASE(vtk_carries_displacement_stress_and_von_mises) {
  for (const std::string shape : {"quad9", "tri6"}) {
    BOOST_TEST(succeeded(script(bending(shape) + "fem export vtk;beam\n")));
    const std::optional<Outcome> outcome = python(R"(
grid = meshio.read("beam.vtu")
x, y, z = grid.points.T
data = grid.point_data
print(" error =", abs(data["displacement"] - numpy.stack([x * y, -x * x / 2, z], axis=1)).max())
print(" error =", abs(data["stress"] - numpy.outer(2 * y, [1, 0, 0, 0, 0, 0])).max())
print(" error =", abs(data["von_mises"].ravel() - 2 * y).max())
)");
    if (!outcome) return;
    BOOST_TEST_REQUIRE(outcome->numbers("error").size() == 3U, outcome->err);
    for (const double error : outcome->numbers("error")) BOOST_TEST(error < 1e-10);
  }
}

// An insulated body with a unit source has u = t.
BOOST_AUTO_TEST_CASE(a_transient_solution_becomes_a_series) {
  BOOST_TEST(succeeded(script(mesh("rectangle size 1,1 cells 2,2") +
                              "fem define equation;c diffusion\nfem define material;c source 1\n"
                              "fem define solve;c keep_every 2\nfem solve to 0.5 delta_t 0.1\nfem "
                              "solve restart to 0.7 delta_t 0.1\n"
                              "fem export vtk;\"a&b\"\nfem export vtk;end last\n")));
  BOOST_TEST(!exists("end.pvd"));
  const std::optional<Outcome> outcome = python(R"(
import xml.etree.ElementTree as tree
for entry in tree.parse("a&b.pvd").iter("DataSet"):
    print(" time =", entry.get("timestep"))
    print(" u =", meshio.read(entry.get("file")).point_data["u"].mean())
)");
  if (!outcome) return;
  BOOST_TEST(agree(outcome->numbers("time"), {0, 0.2, 0.4, 0.5, 0.7}, 1e-12));
  BOOST_TEST(agree(outcome->numbers("u"), {0, 0.2, 0.4, 0.5, 0.7}, 1e-12));
}

// At (2, 2) the displacement is (4, -2), and sigma_xx is 4. A cell is 1 by 1/2.
BOOST_AUTO_TEST_CASE(ex_files_carry_results_with_their_derivatives) {
  BOOST_TEST(
      succeeded(script(bending("hermite") +
                       "fem export nodes;beam field nodes 9\nfem export elements;beam field\n")));
  const std::string text = read("beam.exnode");
  BOOST_TEST(mentions(text, " 1) deformed, coordinate, rectangular cartesian, #Components=2\n"));
  BOOST_TEST(mentions(read("beam.exelem"),
                      " 4) von_mises, field, rectangular cartesian, #Components=1\n"));
  const Vector values = numbers_in(text.substr(text.find("Node:")));
  BOOST_TEST_REQUIRE(values.size() == 1 + 4 * 15U);
  BOOST_TEST(agree({values.begin() + 1, values.begin() + 13},
                   {4, 2, 1, 0.5, -2, -2, 0, 0, 4, 0, 1, 0}, 1e-9));
  BOOST_TEST(agree({values.end() - 4, values.end()}, {4, 0, 1, 0}, 1e-9));

  BOOST_TEST(succeeded(script(parabola + "fem export nodes;plate field\n")));
  BOOST_TEST(mentions(read("plate.exnode"),
                      " 1) potential, field, rectangular cartesian, #Components=1\n   potential."));
}

// A bar's first mode is sin(pi x / 2), which linear elements have exactly at their nodes.
BOOST_AUTO_TEST_CASE(mode_shapes_are_exported) {
  BOOST_TEST(
      succeeded(script(mesh("line size 1 cells 8") +
                       "fem define equation;c modal\nfem define material;c young 1 density 1\n"
                       "fem define initial;c fix 0 nodes xmin\nfem solve\nfem export vtk;bar\nfem "
                       "export nodes;bar field\n")));
  BOOST_TEST(mentions(read("bar.exnode"), " 6) mode_6, field"));
  const std::optional<Outcome> outcome = python(R"(
grid = meshio.read("bar.vtu")
exact = numpy.sin(numpy.pi * grid.points[:, 0] / 2)
print(" error =", abs(grid.point_data["mode_1"][:, 0] - exact / numpy.linalg.norm(exact)).max())
)");
  if (outcome) BOOST_TEST(outcome->number("error") < 1e-12);
}

// The traction 2 y over 1 < y < 2 has a moment of -14/3 about the origin, and a sum of 3.
BOOST_AUTO_TEST_CASE(reactions_balance_the_moment_of_the_load) {
  for (const std::string shape : {"quad4", "tri6", "hermite"}) {
    const Outcome outcome = growing_script(
        bending(shape) +
        "fem evaluate reactions about 0,0\nfem evaluate reactions nodes xmin about 5,1\n");
    BOOST_TEST(agree(outcome.numbers("moment_z"), {14.0 / 3, 14.0 / 3 - 3}, 1e-11));
  }
  BOOST_TEST(
      failed_with(growing_script(parabola + "fem evaluate reactions about 0,0\n"), "Only forces"));
}

BOOST_AUTO_TEST_CASE(a_load_that_is_given_again_after_a_solve_is_noted) {
  const std::string again = "fem define initial;c traction 1,0 faces ";
  BOOST_TEST(mentions(growing_script(bending("quad4") + again + "xmax\n").out, "adds to the load"));
  BOOST_TEST(omits(growing_script(bending("quad4") + again + "ymax\n").out, "adds to the load"));
}

BOOST_AUTO_TEST_SUITE_END()
