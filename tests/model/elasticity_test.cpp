// Linear elasticity and its free vibrations, against exact solutions and the peers.

#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>

#include "support/problems.hpp"

using namespace femish::testing;
using std::numbers::pi;

namespace {

Vector listed(const Outcome& outcome, const Words& names) {
  BOOST_TEST_REQUIRE(succeeded(outcome));
  Vector values;
  for (const std::string& name : names) values.push_back(outcome.number(name));
  return values;
}

const std::string cube = mesh("box size 1,1,1 cells 2,2,2");
const std::string square = mesh("rectangle size 1,1 cells 2,2");
const std::string solid =
    "fem define equation;c elasticity\nfem define material;c young 200 poisson_ratio 0.25\n";
const std::string plane_rollers =
    "fem define initial;c fix 0 component x nodes xmin\nfem define initial;c fix 0 component y "
    "nodes ymin\n";
const std::string rollers = plane_rollers + "fem define initial;c fix 0 component z nodes zmin\n";
const std::string pull = "fem define initial;c traction 10 component x faces xmax\nfem solve\n";

}  // namespace

BOOST_AUTO_TEST_SUITE(elasticity_test)

// FEniCSx's values, which CalculiX confirms.
BOOST_AUTO_TEST_CASE(the_cantilever_matches_the_peers) {
  const std::string bump = "0.05*sin(2*pi*x)*sin(2*pi*y)*sin(2*pi*z)";
  const std::string distortion =
      fmt::format("fem change nodes map \"x+{0}\" \"y+{0}\" \"z+{0}\"\n", bump);
  for (const auto& [geometry, deflection] : std::vector<std::pair<std::string, double>>{
           {mesh("box size 10,1,1 cells 20,2,2"), -1.312570646e-02},
           {mesh("box size 10,1,1 cells 50,5,5"), -1.465372985e-02},
           {mesh("box size 10,1,1 cells 50,5,5") + distortion, -1.461117210e-02}}) {
    const Outcome outcome =
        growing_script(geometry +
                       "fem define equation;c elasticity\n"
                       "fem define material;c young 1000 poisson_ratio 0.3 body_force 0,0,-0.001\n"
                       "fem define initial;c fix 0 nodes xmin\nfem solve\nfem list solution\n");
    BOOST_TEST(agree(listed(outcome, {"min uz"}), {deflection}, 1e-6));
  }
}

BOOST_AUTO_TEST_CASE(plane_stress_and_plane_strain_in_tension) {
  const Words names{"ux", "uy", "stress_zz", "strain_zz", "von_mises"};
  const auto tension = [&](std::string_view kind) {
    return listed(
        growing_script(square + fmt::format("fem define equation;c elasticity {}\n", kind) +
                       "fem define material;c young 200 poisson_ratio 0.25\n" + plane_rollers +
                       pull + "fem evaluate solution at 1,1\n"),
        names);
  };
  BOOST_TEST(agree(tension("plane_stress"), {0.05, -0.0125, 0, -0.0125, 10}, 1e-11));
  BOOST_TEST(agree(tension("plane_strain"),
                   {0.05 * 0.9375, -0.0125 * 1.25, 2.5, 0, std::sqrt(81.25)}, 1e-11));
}

BOOST_AUTO_TEST_CASE(nodal_forces_spread_through_the_thickness) {
  const Outcome outcome = growing_script(
      mesh("rectangle size 1,1 cells 1,1") +
      "fem define equation;c elasticity plane_stress\n"
      "fem define material;c young 200 poisson_ratio 0.25 thickness 0.1\n" +
      plane_rollers +
      "fem define initial;c force 0.5,0 nodes xmax\nfem solve\nfem evaluate solution at 1,1\n");
  BOOST_TEST(agree(listed(outcome, {"ux", "stress_xx"}), {0.05, 10}, 1e-11));
}

// Lame, as in linear_elements_test; and a spinning disc's centre has (3 + nu) rho w^2 R^2 / 8.
BOOST_AUTO_TEST_CASE(bodies_of_revolution) {
  const std::string body =
      "fem define equation;c elasticity axisymmetric\nfem define material;c young 2.5 "
      "poisson_ratio 0.25\n";
  const Outcome tube = growing_script(
      mesh("rectangle size 1,1 cells 32,1 origin 1,0 shape quad9") + body +
      "fem define initial;c fix 0 component y nodes ymin,ymax\n"
      "fem define initial;c pressure 1 faces xmin\nfem solve\nfem evaluate solution at 1,0.5\n");
  BOOST_TEST(agree(listed(tube, {"ux"}), {0.75}, 1e-6));
  BOOST_TEST(agree(listed(tube, {"stress_xx", "stress_zz"}), {-1, 5.0 / 3}, 2e-3));

  for (const std::string_view shape : {"quad9", "tri6"}) {
    const Outcome disc = growing_script(
        mesh(fmt::format("rectangle size 1,0.01 cells 40,1 shape {}", shape)) + body +
        "fem define material;c body_force x,0\nfem define initial;c fix 0 component y nodes ymin\n"
        "fem solve\nfem evaluate solution at 0,0\n");
    BOOST_TEST(agree(listed(disc, {"stress_xx", "stress_zz"}), {3.25 / 8, 3.25 / 8}, 2e-3));
  }
}

// With alpha T = 1e-3: free growth; -E alpha T / (1 - 2 nu) if held; -E alpha T / (1 - nu) in a
// sheet.
BOOST_AUTO_TEST_CASE(thermal_strain) {
  const std::string heat = "fem define material;c expansion 1e-5 temperature 100\n";
  const std::string held = "fem define initial;c fix 0 nodes boundary\nfem solve\n";
  const Outcome free =
      growing_script(cube + solid + heat + rollers + "fem solve\nfem evaluate solution at 1,1,1\n");
  BOOST_TEST(
      agree(listed(free, {"ux", "uz", "von_mises", "stress_xx"}), {1e-3, 1e-3, 0, 0}, 1e-10));
  BOOST_TEST(
      agree(listed(growing_script(cube + solid + heat + held + "fem evaluate solution at 1,1,1\n"),
                   {"stress_yy"}),
            {-0.4}, 1e-11));
  const Outcome sheet =
      growing_script(square + replaced(solid, "elasticity", "elasticity plane_stress") + heat +
                     held + "fem evaluate solution at 1,1\n");
  BOOST_TEST(agree(listed(sheet, {"stress_xx", "stress_zz", "strain_zz"}),
                   {-0.2 / 0.75, 0, 1e-3 * 1.25 / 0.75}, 1e-11));
}

BOOST_AUTO_TEST_CASE(an_orthotropic_solid_follows_its_compliances) {
  const std::string material =
      "fem define equation;c elasticity\n"
      "fem define material;c young 100,20,10 poisson_ratio 0.3,0.2,0.4 shear_modulus 7,5,3\n";
  const Outcome pulled = growing_script(cube + material + rollers +
                                        "fem define initial;c traction 0,10,0 faces ymax\n"
                                        "fem solve\nfem evaluate solution at 1,1,1\n");
  BOOST_TEST(agree(listed(pulled, {"ux", "uy", "uz"}), {-0.03, 0.5, -0.2}, 1e-11));
  const Outcome sheared =
      growing_script(cube + material +
                     "fem define initial;c fix \"y + 2*z, 3*z, 0\" nodes boundary\n"
                     "fem solve\nfem evaluate solution at 0.3,0.3,0.3\n");
  BOOST_TEST(agree(listed(sheared, {"stress_xy", "stress_xz", "stress_yz"}), {7, 10, 9}, 1e-11));
}

// Fibres follow xi1, so shearing the mesh turns them by 30 degrees.
BOOST_AUTO_TEST_CASE(an_off_axis_lamina_follows_the_transformed_compliance) {
  const Outcome outcome = growing_script(
      square +
      "fem change nodes map x \"y + x*tan(pi/6)\"\nfem define fibre;d\nfem define elements;d "
      "fibre\n"
      "fem define equation;c elasticity plane_stress\n"
      "fem define material;c young 100,20 poisson_ratio 0.3 shear_modulus 7\n"
      "fem define initial;c fix 0 nodes 1\nfem define initial;c fix 0 component x nodes 7\n"
      "fem define initial;c traction 1,0 faces xmax\nfem define initial;c traction -1,0 faces "
      "xmin\n"
      "fem define initial;c traction -0.5,0 faces ymax\nfem define initial;c traction 0.5,0 faces "
      "ymin\n"
      "fem solve\nfem evaluate solution at 0.5,0.7\n");
  const double compliance = 0.5625 / 100 + 0.0625 / 20 + 0.1875 * (1.0 / 7 - 0.6 / 100);
  BOOST_TEST(
      agree(listed(outcome, {"strain_xx", "stress_xx", "stress_xy"}), {compliance, 1, 0}, 1e-11));
}

// A bar of unit wave speed, held at one end, has the frequencies (2n - 1) / 4.
BOOST_AUTO_TEST_CASE(a_bar_vibrates_at_its_frequencies) {
  const std::string bar =
      "fem define equation;c modal\nfem define material;c young 3 density 3\nfem define initial;c "
      "fix 0 nodes xmin\n";
  const Words names{"frequency_1", "frequency_2", "frequency_3"};
  for (const int cells : {40, 200}) {
    const Outcome outcome =
        growing_script(mesh(fmt::format("line size 1 cells {} shape line3", cells)) + bar +
                       "fem solve\nfem list modal\n");
    BOOST_TEST(agree(listed(outcome, names), {0.25, 0.75, 1.25}, 2e-6));
  }
  // Lumped masses form a chain, where omega = 2 sin(k h / 2) / h.
  const Outcome chain =
      growing_script(mesh("line size 1 cells 4") + bar +
                     "fem define solve;c modes 3 lumped\nfem solve\nfem list modal\n");
  BOOST_TEST(agree(
      listed(chain, names),
      {4 / pi * std::sin(pi / 16), 4 / pi * std::sin(3 * pi / 16), 4 / pi * std::sin(5 * pi / 16)},
      1e-10));
}

// Euler and Bernoulli give a free beam 22.373 sqrt(E I / rho A L^4) / 2 pi, in each of two planes.
BOOST_AUTO_TEST_CASE(a_free_beam_has_six_rigid_modes_and_repeated_frequencies) {
  const Outcome outcome =
      growing_script(mesh("box size 40,1,1 cells 20,1,1 shape hex27") +
                     "fem define equation;c modal\n"
                     "fem define material;c young 12 poisson_ratio 0 density 1\n"
                     "fem define solve;c modes 8\nfem solve\nfem list modal\n");
  const double bending = 22.373 / 1600 / (2 * pi);
  BOOST_TEST(agree(listed(outcome, {"frequency_1", "frequency_6", "frequency_7", "frequency_8"}),
                   {0, 0, bending, bending}, 5e-3));
}

BOOST_AUTO_TEST_CASE(a_loose_body_is_told_its_motion) {
  const std::string sheet = square + replaced(solid, "elasticity", "elasticity plane_strain");
  const std::string block = cube + solid;
  for (const auto& [problem, motion] : std::vector<std::pair<std::string, std::string>>{
           {block + plane_rollers, "nothing stops translation along z>"},
           {block + "fem define initial;c fix 0 nodes 1,2,3\n", "nothing stops rotation about x>"},
           {block + "fem define initial;c fix 0 nodes 1,27\n", "0.577"},
           {sheet + "fem define initial;c fix 0 nodes 5\n", "nothing stops rotation about z>"},
           {sheet, "translation along x, or translation along y, or rotation about z"},
           {square + replaced(solid, "elasticity", "elasticity axisymmetric"),
            "nothing stops translation along y>"}}) {
    BOOST_TEST(failed_with(growing_script(problem + "fem solve\n"), motion));
  }
}

BOOST_AUTO_TEST_CASE(an_axis_never_changes_a_plane_problem) {
  const std::string sheet =
      square + replaced(solid, "elasticity", "elasticity plane_stress") + plane_rollers;
  BOOST_TEST(
      failed_with(growing_script(sheet + "fem define equation;c poisson axisymmetric class 2\n"),
                  "Class 1 has a plane problem"));
  BOOST_TEST(failed_with(growing_script(replaced(sheet, "plane_stress", "axisymmetric") +
                                        "fem define coordinates 2,1\nfem solve\n"),
                         "no longer has its axis"));
}

BOOST_AUTO_TEST_CASE(a_lamina_may_have_a_ratio_above_a_half_and_its_nodes_may_move) {
  const Outcome outcome =
      growing_script(square +
                     "fem define equation;c elasticity plane_stress\n"
                     "fem define material;c young 100,10 poisson_ratio 2 shear_modulus 1\n" +
                     plane_rollers + pull + "fem change nodes deformed\nfem list mesh\n");
  BOOST_TEST(agree(listed(outcome, {"area"}), {1.1 * 0.8}, 1e-11));
}

BOOST_AUTO_TEST_CASE(mistakes_are_named) {
  for (const auto& [lines, complaint] : std::vector<std::pair<std::string, std::string>>{
           {"fem define material;c poisson_ratio 0.5", "Poisson ratio is 0.5"},
           {"fem define material;c poisson_ratio \"0.3 + x\"\n" + rollers + "fem solve",
            "in element 1"},
           {"fem define material;c young -1", "must be positive"},
           {"fem define material;c young 1,100,1 poisson_ratio 0.4 shear_modulus 1\n" + rollers +
                "fem solve",
            "unstable"},
           {"fem define material;c conductivity 2", "elasticity has no conductivity"},
           {"fem define material;c body_force 0,1", "cannot have 2 values"},
           {"fem define initial;c traction 1 faces xmax", "needs 3 components"},
           {"fem define initial;c flux 1 faces xmax", "takes no flux"},
           {"fem define initial;c force 1,0,0 nodes 99", "99"},
           {"fem define initial;c fix 0 nodes 5..1", "is empty"},
           {"fem list stress", "first: fem solve"},
           {"fem list modal", "fem define equation;c modal"},
           {"fem define equation;c elasticity\n" + rollers + "fem solve", "no young yet"},
           {"fem define equation;c modal\nfem define material;c young 1 poisson_ratio 0\nfem solve",
            "no density yet"},
           {"fem define equation;c elasticity plane_stress", "two coordinates"}}) {
    BOOST_TEST(failed_with(growing_script(fmt::format("{}{}{}\n", cube, solid, lines)), complaint));
  }
}

BOOST_AUTO_TEST_SUITE_END()
